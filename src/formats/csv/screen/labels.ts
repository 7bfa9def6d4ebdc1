// The words by which reports label rows that are not data.

const words = (list: string): string[] => list.trim().split(/\s+/);

/** Exports often drop accents, above all in capitals. */
function withoutAccents(text: string): string {
  const bare = text
    .normalize("NFD")
    .replace(/(?<=[A-Za-z])[\u0300-\u036f]+/g, "")
    .normalize("NFC");
  return bare.replaceAll("ł", "l").replaceAll("ı", "i");
}

const TOTAL_WORDS = words(`
  total totals subtotal subtotals grandtotal sum totale totales totali totaux totais subtotale subtotales totaal totalen
  subtotaal eindtotaal totalt totalsum totalsumma somme somma soma suma summa summe summen gesamt gesamtsumme
  gesamtbetrag gesamtergebnis zwischensumme endsumme teilsumme teilergebnis insgesamt delsumma delsum slutsumma ialt
  hovedtotal yhteensä summarad välisumma kaikkiyhteensä samtals razem ogółem łącznie celkem součet mezisoučet spolu celkom
  összesen összeg végösszeg részösszeg ukupno skupaj kokku kopā viso toplam jumlah tổng σύνολο υποσύνολο итого итог всего
  подытог разом всього усього общо укупно المجموع الإجمالي إجمالي مجموع جمع סה״כ סהכ कुल योग รวม รวมทั้งหมด
  合計 合计 総計 总计 總計 小計 小计 総合計 集計 汇总 共计 計 합계 총계 소계 총합계 합산`);

/** These label a total too, but are as often a value like any other. */
const VAGUE_WORDS = words("all overall alle tous todos tutti ergebnis ensemble");

/** With these beside it, a word for total is still nothing more. */
const QUALIFIERS = words(`
  grand sub sous general général générale generale geral gral gesamt genel ara net netto gross brutto ht ttc overall
  final i alt iš kaikki celkový końcowa całkowita общий промежуточный загальний γενικό cộng keseluruhan of for the all
  amount amounts value sales revenue cost costs spend spent income expenses due paid report account period month year
  daily weekly monthly quarterly yearly annual row rows eur usd gbp chf`);

const BALANCE_WORDS = words(`
  balance opening closing beginning ending starting previous brought carried saldo solde kontostand anfangssaldo endsaldo
  eröffnungssaldo schlusssaldo abschlusssaldo startsaldo anfangsbestand endbestand saldovortrag übertrag uebertrag eroeffnungssaldo beginsaldo
  eindsaldo slutsaldo sluttsaldo alkusaldo loppusaldo ancien nouveau alter neuer ingående utgående inngående zůstatek
  egyenleg nyitóegyenleg záróegyenleg остаток входящий исходящий bakiye 期初余额 期末余额 期首残高 期末残高 前月繰越 次月繰越 繰越`);

const BALANCE = new RegExp(
  `^(${[
    "(opening|closing|beginning|ending|starting|previous|initial|final|start|end) (\\p{L}+ )?balance",
    "balance( (brought|carried) (forward|down)| forward| b f| c f| as (of|at)| (at|on)(?= \\d| start| end)|$)",
    "(brought|carried) forward",
    "(anfangs|end|eröe?ffnungs|schluss|abschluss|start|begin|eind|slutt?|alku|loppu)(saldo|bestand)",
    "saldovortrag|üe?bertrag$|(alter |neuer )?kontostand|(alter|neuer|ingående|utgående|inngående) (saldo|balans)",
    "saldo( (ini[cz]ial|final|anterior|precedent|a[ct]+ual|pocz\\p{L}tkow|ko\\p{L}cow|contabil)\\p{L}*| (am|per|zum|al|em|do dia)|$)",
    "(ancien|nouveau) solde|solde( (initial|final|précédent|au|créditeur|débiteur|d ouverture|de clôture)|$)",
    "(počáteční|konečný) zůstatek|(nyitó|záró) ?egyenleg|(açılış|kapanış|devreden) bakiye",
    "(входящий|исходящий) остаток|остаток на (начало|конец)|期[初末]余额|期[首末]残高|([前次]月)?繰越",
  ]
    .map(withoutAccents)
    .join("|")})(?!\\p{L})`,
  "u",
);

/** How a note below a table starts. */
export const NOTE_START =
  /^[\s"]*((sources?|notes?|quellen?|hinweis|fuente|fonte|nota|bron|källa|disclaimer)\s?:|(report )?(generated|exported|printed|downloaded|created|erstellt) (by|on|at|from|am)\b|end of (report|file|data|statement)|copyright |©|\(\d+ (rows?|row\(s\)|zeilen?|lignes?|filas?)[ )]|\d+ rows? (selected|in set|affected|returned)|completion time:)/i;

/** A cell that starts or ends with none of these is no label. */
export const LABEL_WORDS = [...TOTAL_WORDS, ...VAGUE_WORDS, ...BALANCE_WORDS, "grand", "sub", "sous", "alt"].flatMap(
  (word) => [...new Set([word, withoutAccents(word), word.normalize("NFD")])],
);

const isTotalWord = new Set(TOTAL_WORDS.map(withoutAccents));
const isVague = new Set(VAGUE_WORDS);
const isQualifier = new Set(QUALIFIERS.map(withoutAccents));

/**
 * `total` is the word alone, or before a colon or a bracket. A `phrase` goes on in small letters, as "Total paid in May"
 * does. `partial` may as well be a name, as "Total Tools" is.
 */
export type Label = "total" | "phrase" | "partial" | "balance";

function wordsIn(text: string): string[] {
  return withoutAccents(text.toLowerCase()).match(/[\p{L}\p{M}״]+|\d+/gu) ?? [];
}

/** An `extreme` is as often a name, as Max is. */
export type Statistic = "mean" | "count" | "extreme" | "other";

const STATISTICS: [Statistic, RegExp][] = [
  [
    "mean",
    /^(grand |overall )?(averages?|avg|mean|durchschnitt|mittelwert|moyenne|promedio|gemiddelde?|среднее|平均)$/,
  ],
  ["count", /^((grand|record|row|line|item|transaction) )?count$|^((number|no) of )?(records|rows)$|^(anzahl|aantal)$/],
  ["extreme", /^(max|min)$/],
  ["other", /^(grand )?(maximum|minimum|maximo|minimo|highest|lowest|median|st(andar)?d? ?dev(iation)?)$/],
];

export function statisticOf(cell: string): Statistic | null {
  // Without its accent, "média" is a common name.
  if (/^média$/i.test(cell.trim())) return "mean";
  const text = wordsIn(cell).join(" ");
  return STATISTICS.find(([, pattern]) => pattern.test(text))?.[0] ?? null;
}

/** SAP marks a total with a star for each level. */
export const STARS = /^\*{1,5}$/;

/** Letters set apart for emphasis, as in "T O T A L". */
const SPACED_WORD = /(?<!\S)\p{L}( \p{L}){2,}(?!\p{L})/gu;

export function labelOf(written: string): Label | null {
  const cell = written.replace(SPACED_WORD, (word) => word.replaceAll(" ", ""));
  const all = wordsIn(cell);
  if (all.length === 0) return null;
  if (BALANCE.test(all.join(" "))) return "balance";
  const leading = wordsIn(cell.split(/[:：([]| [-–] /, 1)[0]);
  if (leading.join(" ") === "i alt") return "total";
  const isPlain = leading.every((word) => isTotalWord.has(word) || isQualifier.has(word) || /^\d/.test(word));
  if (isPlain && leading.some((word) => isTotalWord.has(word))) return "total";
  if (isTotalWord.has(all[0]) && /^\p{Lu}\p{L}+ \p{Ll}/u.test(cell)) return "phrase";
  const last = all[all.length - 1];
  const isPartial = [all[0], all[1], last].some((word) => isTotalWord.has(word)) || isVague.has(all[0]);
  return isPartial || last === "ergebnis" ? "partial" : null;
}
