import { analyse } from "chardet";
import { decodeAs } from "../../../io/transcode";

/** For each code page, the letters of the languages written in it. Earlier ones win a tie. */
const CODE_PAGES: [encoding: string, letters: RegExp][] = [
  ["windows-1252", /[àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ]/iu],
  ["windows-1250", /[áâäăąçćčďéęěíîĺľłńňóôöőŕřśşšťţúůüűýźżžß]/iu],
  ["windows-1254", /[âçğıİîöşûü]/iu],
  ["macintosh", /[àáâãäåæçèéêëíîïñóôõöøùúûüßœ]/iu],
  ["windows-1251", /[а-яёіїєґ]/iu],
  ["shift_jis", /[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}ー]/u],
  ["euc-kr", /\p{sc=Hangul}/u],
  ["gbk", /\p{sc=Han}/u],
  ["big5", /\p{sc=Han}/u],
  ["euc-jp", /[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}ー]/u],
  ["windows-1253", /\p{sc=Greek}/u],
  ["koi8-r", /[а-яё]/iu],
  ["windows-1255", /[א-ת]/u],
  ["windows-1256", /\p{sc=Arabic}/u],
];

const COMMON_SIGNS = /[€£¥°µ²³½±×§©®™«»–—‘’“”„…•·\u00a0\u3000-\u303f\uff01-\uff5e]/u;

/** From 0 to 1: how much of the non-ASCII text reads as words and everyday signs. */
function plausibility(text: string, letters: RegExp): number {
  let sound = 0;
  let total = 0;
  for (const [word] of text.matchAll(/[a-zA-Z]*\P{ASCII}(?:[a-zA-Z]|\P{ASCII})*/gu)) {
    const special = Array.from(word).filter((char) => char > "\x7f");
    const own = special.filter((char) => letters.test(char));
    const signs = special.filter((char) => COMMON_SIGNS.test(char));
    const isLatin = own.every((char) => char < "\u0250");
    const hasAscii = special.length < word.length;
    const isOdd =
      /\p{Ll}\p{Lu}(?<![A-Z])/u.test(word) ||
      /\p{L}[^\p{L}’–—…·\u00a0\u3000-\uffef]\p{L}/u.test(word) ||
      (isLatin ? !hasAscii && own.length > 2 : hasAscii && own.length <= word.length / 2);
    sound += ((own.length + signs.length) / special.length) * (isOdd ? 0.3 : 1);
    total++;
  }
  return text.includes("\ufffd") ? 0 : sound / Math.max(total, 1);
}

/** chardet knows letter frequencies but misjudges a few short words, so it only weighs in beside plausibility. */
export function rankCodePages(bytes: Uint8Array): string[] {
  const confidence = new Map<string, number>();
  for (const match of analyse(bytes)) {
    const name = match.name.toLowerCase();
    confidence.set(CHARDET_NAMES.get(name) ?? name, match.confidence / 100);
  }
  const weight = Math.min(1, bytes.filter((byte) => byte >= 0x80).length / 100) / 3;
  return CODE_PAGES.map(([encoding, letters], place) => ({
    encoding,
    score: plausibility(decodeAs(encoding, bytes), letters) + weight * (confidence.get(encoding) ?? 0) - place / 200,
  }))
    .sort((a, b) => b.score - a.score)
    .map(({ encoding }) => encoding);
}

const CHARDET_NAMES = new Map([
  ["iso-8859-1", "windows-1252"],
  ["iso-8859-2", "windows-1250"],
  ["iso-8859-7", "windows-1253"],
  ["iso-8859-8", "windows-1255"],
  ["iso-8859-9", "windows-1254"],
  ["gb18030", "gbk"],
]);
