// The names of months and weekdays in the languages of Europe. They are listed here, and not taken from `Intl`, so that
// every browser reads a file alike. Slashes divide the forms of one name, such as its genitive or an irregular short form.

const MONTHS = [
  "january february march/mar april may june july august september october november december",
  "januar/jänner februar/feber märz/maerz/mrz april mai juni juli august september oktober november dezember",
  "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
  "enero febrero marzo abril mayo junio julio agosto septiembre/setiembre octubre noviembre diciembre",
  "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
  "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
  "gener febrer març abril maig juny juliol agost/ag setembre octubre novembre desembre",
  "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie",
  "januari februari maart/mrt april mei juni juli augustus september oktober november december",
  "januari februari mars/marts april maj juni juli augusti september oktober november desember",
  "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta lokakuuta marraskuuta joulukuuta",
  "jaanuar veebruar märts aprill mai juuni juuli august september oktoober november detsember",
  "styczeń/stycznia luty/lutego marzec/marca kwiecień/kwietnia maj/maja czerwiec/czerwca lipiec/lipca sierpień/sierpnia wrzesień/września październik/października listopad/listopada grudzień/grudnia",
  "leden/ledna únor/února březen/března duben/dubna květen/května červen/června/čvn červenec/července/čvc srpen/srpna září říjen/října listopadu prosinec/prosince",
  "januára februára marec/marca apríla mája júna júla augusta septembra októbra novembra decembra",
  "januarja februarja marca aprila maja junija julija avgusta septembra oktobra novembra decembra",
  "január február március április május június július augusztus szeptember október november december",
  "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
  "ιανουάριος/ιανουαρίου φεβρουάριος/φεβρουαρίου μάρτιος/μαρτίου απρίλιος/απριλίου μάιος/μαΐου ιούνιος/ιουνίου ιούλιος/ιουλίου αύγουστος/αυγούστου σεπτέμβριος/σεπτεμβρίου οκτώβριος/οκτωβρίου νοέμβριος/νοεμβρίου δεκέμβριος/δεκεμβρίου",
  "январь/января февраль/февраля марта апрель/апреля май/мая июнь/июня июль/июля августа сентябрь/сентября октябрь/октября ноябрь/ноября декабрь/декабря",
  "січень/січня лютий/лютого березень/березня квітень/квітня травень/травня червень/червня липень/липня серпень/серпня вересень/вересня жовтень/жовтня листопада грудень/грудня",
  "януари февруари март април май юни юли август септември октомври ноември декември",
];

const WEEKDAYS = [
  "monday tuesday wednesday/weds thursday friday saturday sunday",
  "montag dienstag mittwoch donnerstag freitag samstag/sonnabend sonntag",
  "lundi mardi mercredi jeudi vendredi samedi dimanche",
  "lunes martes miércoles jueves viernes sábado domingo",
  "segunda terça quarta quinta sexta sábado domingo",
  "lunedì martedì mercoledì giovedì venerdì sabato domenica",
  "dilluns/dl dimarts/dt dimecres/dc dijous/dj divendres/dv dissabte/ds diumenge/dg",
  "luni marți miercuri joi vineri sâmbătă duminică",
  "maandag dinsdag woensdag donderdag vrijdag/vr zaterdag zondag",
  "måndag tisdag/tirsdag onsdag torsdag fredag lördag/lørdag söndag/søndag",
  "maanantaina tiistaina keskiviikkona torstaina perjantaina lauantaina sunnuntaina",
  "esmaspäev teisipäev kolmapäev neljapäev reede laupäev pühapäev",
  "poniedziałek wtorek środa czwartek piątek/pt sobota niedziela/ndz",
  "pondělí/pondelok úterý/utorok středa čtvrtek/štvrtok pátek/piatok sobota neděle/nedeľa",
  "ponedeljek torek sreda četrtek petek sobota nedelja",
  "hétfő kedd szerda csütörtök péntek szombat vasárnap",
  "pazartesi/pzt salı çarşamba perşembe cuma cumartesi/cmt pazar",
  "δευτέρα τρίτη τετάρτη πέμπτη παρασκευή σάββατο κυριακή",
  "понедельник/пн вторник среда четверг/чт пятница/пт суббота/сб воскресенье/вс",
  "понеділок вівторок середа четвер пʼятниця субота неділя/нд",
  "понеделник вторник сряда четвъртък петък събота неделя",
];

/** Lower case without accents, which exports often drop. */
export function fold(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ı", "i");
}

/** For each name, and each start of one that has at least `shortest` letters, a bit for every place that it may stand for. */
function indexNames(languages: string[], shortest: number): Map<string, number> {
  const [starts, wholes] = [new Map<string, number>(), new Map<string, number>()];
  for (const language of languages) {
    for (const [place, forms] of fold(language).split(" ").entries()) {
      for (const name of forms.split("/")) {
        wholes.set(name, (wholes.get(name) ?? 0) | (1 << place));
        for (let length = shortest; length < name.length; length++)
          starts.set(name.slice(0, length), (starts.get(name.slice(0, length)) ?? 0) | (1 << place));
      }
    }
  }
  return new Map([...starts, ...wholes]);
}

const MOST_REMEMBERED = 1000;

/** The index is built on first use, since most files never need it. Words repeat, so each is folded only once. */
function lookUpIn(languages: string[], shortest: number): (word: string) => number {
  let index: Map<string, number> | undefined;
  const known = new Map<string, number>();
  return (word) => {
    const places = known.get(word) ?? (index ??= indexNames(languages, shortest)).get(fold(word)) ?? 0;
    if (known.size < MOST_REMEMBERED) known.set(word, places);
    return places;
  };
}

const monthsNamed = lookUpIn(MONTHS, 3);

/** The weekdays that a word may name, as bits from Monday up. */
export const weekdaysNamed = lookUpIn(WEEKDAYS, 2);

/** From 1 to 12, or 0 if the word names no month or, like `jui`, more than one. */
export function monthNamed(word: string): number {
  const months = monthsNamed(word);
  return months & (months - 1) ? 0 : 32 - Math.clz32(months);
}

/** Croatian gives these Polish and Czech names to other months. It shows by its dots after the day and the year. */
export function mayBeCroatian(word: string, isDayDotted: boolean, isYearDotted: boolean): boolean {
  return (isYearDotted && /^(lis|lip|srp)/i.test(word)) || (isDayDotted && /^(lip|listopada)$/i.test(word));
}
