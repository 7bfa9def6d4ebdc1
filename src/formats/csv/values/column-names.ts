import { fold } from "./date-words";

// What a column's name suggests about values that could be dates, times or something else.

/** `words` must stand alone in the name, and `parts` may be within a longer word, as in `Buchungsdatum`. */
function nameTest(words: string, parts: string): (name: string) => boolean {
  const either = (list: string): string => list.trim().split(/\s+/).join("|");
  const pattern = new RegExp(`(?:^| )(?:${either(words)})(?: |$)|${either(parts)}`, "u");
  return (name) => pattern.test(fold(name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")).replace(/[^\p{L}#]+/gu, " "));
}

export const namesDate = nameTest(
  `dates? dt dat data dato dag day dia jour tag nap den pvm dob born created updated modified posted due expires
   valuta since until`,
  `(?<!up|candi|man|vali|accommo|consoli)date(?![a-z]) ^date datum fecha paiva tarih дата yyyymmdd birthday buchungstag`,
);

export const namesInstant = nameTest(
  "time ts at on epoch unix utc when start end seen login",
  "timestamp datetime unixtime [acm]time zeitpunkt zeitstempel horodatage",
);

export const namesClock = nameTest(
  `time start end begin finish from to in out at opens? closes? opening closing hour hora heure ora orario von bis ende
   beginn debut fin inicio tid tijd klo godzina cas время`,
  "clock zeit arriv depart (start|end)time",
);

export const namesHours = nameTest("hours hrs hh? stunden std heures horas ore uren timer timmar", "overtime");

export const namesDuration = nameTest(
  `length spent taken worked lap pace split wait waiting talk hold handle handling total avg average moving mm ss
   duree duur durata duracion duracao temps tiempo tempo kesto`,
  "duration elapsed dauer runtime uptime downtime playtime laufzeit arbeitszeit varighe trwania",
);

export const namesCode = nameTest(
  "ids? no nr num number ref reference sku part item model version serial sort account acct blz zip isbn #",
  "code codigo codice nummer numero phone telefon mobile",
);

export const namesAmount = nameTest(
  `amount total sum price cost value balance count qty quantity size bytes sales revenue salary income views
   order invoice customer user ticket key betrag montant importe`,
  "population volume umsatz",
);

/** Unlike prices and rates, these are hardly ever kept to three decimals. */
export const namesMoney = nameTest(
  "amount balance salary revenue jumlah harga nominal saldo monto importe importo valor tutar tien",
  "betrag umsatz",
);

export const namesExportTime = nameTest(
  "exported downloaded extracted generated printed retrieved exportiert exportado exporte",
  "(export|download|extract|extraction|print|druck|abruf|run).?(date|time|datum|zeit)",
);

export const namesPast = nameTest("dob born hired? joined founded died", "birth geb naissance nacimiento nasci urodz");

export const namesFuture = nameTest("due end ends until to valid", "expir matur renew retire ablauf fallig echeance");
