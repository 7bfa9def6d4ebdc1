import { decodeAs } from "./transcode";

// A zip says whether a name is UTF-8, but not which code page it is in otherwise. Windows uses its own region's.

const CP437_HIGH =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const CP850_HIGH =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0";

/** `costOf` is about how many bits of surprise a character beyond ASCII is, given those on either side of it. */
interface CodePage {
  decode(bytes: Uint8Array): string;
  costOf(character: string, before: string, after: string): number;
}

const ASCII_COST = 5;
const RARE = 18;
const INVALID = 60;

function western(high: string): CodePage {
  return {
    decode: (bytes) =>
      Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : high[byte - 0x80])).join(""),
    costOf: (character, before, after) => {
      if (!/[À-ÖØ-öø-ÿ°ªº]/.test(character)) return RARE;
      const isCapital = /\p{Lu}/u.test(character);
      return (/[a-z]/i.test(before + after) ? 5 : 8) + (isCapital ? (/\p{Ll}/u.test(before) ? 8 : 2) : 0);
    },
  };
}

const RUSSIAN: CodePage = {
  decode: (bytes) => decodeAs("ibm866", bytes),
  costOf: (character, before, after) => {
    if (!/[а-яёА-ЯЁ№]/.test(character) || /[a-z]/i.test(before + after)) return RARE;
    if (/[а-яё]/.test(character)) return 5;
    // A capital starts a word, or stands among capitals.
    return /[а-яё]/.test(before) || (/[А-ЯЁ]/.test(before) && /[а-яё]/.test(after)) ? 12 : 6.5;
  },
};

/** These standards put their everyday characters together, under the lead bytes `first` to `last`. */
function eastAsian(encoding: string, [first, last]: number[], leastTrail: number, cost: number): CodePage {
  const pairs: number[] = [];
  for (let lead = first; lead <= last; lead++)
    for (let trail = leastTrail; trail < 0xff; trail++) pairs.push(lead, trail);
  const everyday = new Set(decodeAs(encoding, Uint8Array.from(pairs)));
  const plainCost = (character: string): number => {
    if (encoding === "shift_jis" && /[\u3041-\u30ff\uff66-\uff9f]/.test(character)) return 8;
    // Chinese read as Korean gives syllables with any last consonant, and nouns use only six of those.
    if (/(?![\u11a8\u11ab\u11af\u11b7\u11b8\u11bc])[\u11a8-\u11c2]/.test(character.normalize("NFD"))) return RARE - 3;
    return everyday.has(character) || /[\u2460-\u2473\u3000-\u303f\uff01-\uff5e]/.test(character) ? cost : RARE + 2;
  };
  return {
    // The space shows up a lead byte at the very end, which a stream would hold back.
    decode: (bytes) => decodeAs(encoding, Uint8Array.from([...bytes, 0x20])).slice(0, -1),
    costOf: (character, before, after) =>
      character === "\ufffd" ? INVALID : plainCost(character) + (/[a-z]/.test(before + after) ? 4 : 0),
  };
}

function costIn(page: CodePage, name: Uint8Array): number {
  return Array.from(page.decode(name)).reduce((sum, character, at, all) => {
    if (character > "\x7f") return sum + page.costOf(character, all[at - 1] ?? "", all[at + 1] ?? "");
    return sum + (/[\w ./()-]/.test(character) ? ASCII_COST : 2 * ASCII_COST);
  }, 0);
}

const NAMES_SAMPLED = 500;

/**
 * A decoder for these names, which are all of one archive and not UTF-8. It takes the code page in which they are the
 * least surprising, and in a tie CP437, the zip format's own.
 */
export function legacyNameDecoder(names: Uint8Array[]): (name: Uint8Array) => string {
  let best = western(CP437_HIGH);
  if (names.length > 0) {
    const totalIn = (page: CodePage): number =>
      names.slice(0, NAMES_SAMPLED).reduce((sum, name) => sum + costIn(page, name), 0);
    const others = [
      western(CP850_HIGH),
      eastAsian("shift_jis", [0x88, 0x98], 0x40, 11),
      eastAsian("euc-kr", [0xb0, 0xc8], 0xa1, 10.5),
      RUSSIAN,
      eastAsian("gbk", [0xb0, 0xd7], 0xa1, 11.5),
      eastAsian("big5", [0xa4, 0xc6], 0x40, 12),
    ];
    for (const page of others) if (totalIn(page) < totalIn(best)) best = page;
  }
  // Under a wrong guess a backslash may be half of a character. As a separator it could make the member a hidden one.
  return (name) => best.decode(name).replace(/(?<=\p{ASCII}|^)\\|\\(?!\.)/gu, "/");
}

/** An archive may hold one name twice. The later ones get a number, so that no member hides another. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = counts.get(name) ?? 0;
    let distinct = name;
    while (++count > 1 && taken.has((distinct = name.replace(/(\.[^./]*)?$/, ` (${count})$&`))));
    counts.set(name, count);
    taken.add(distinct);
    return distinct;
  });
}
