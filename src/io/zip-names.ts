import { decodeAs } from "./transcode";

// A zip says whether a name is UTF-8, but not which code page it is in otherwise. Windows uses its own region's.

const CP437_HIGH =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

function decodeCp437(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : CP437_HIGH[byte - 0x80])).join("");
}

/** Other code pages, in the order in which they are tried, and the characters that names in each are made of. */
const CODE_PAGES: [encoding: string, characters: RegExp][] = [
  ["shift_jis", /^[\p{ASCII}\p{sc=Han}\u3000-\u30ff\uff01-\uff5e]*$/u],
  ["euc-kr", /^[\p{ASCII}\p{sc=Hangul}]*$/u],
  ["ibm866", /^[\p{ASCII}а-яёА-ЯЁ№]*$/u],
  ["gbk", /^[\p{ASCII}\p{sc=Han}\u3000-\u303f\uff01-\uff5e]*$/u],
];

/** Western words have their accented letters one or two at a time, beside plain ones. */
function isWestern(name: string): boolean {
  const plain = name.replace(
    /[ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜáíóúñÑß]{1,2}(?=[a-z])|(?<=[a-zA-Z])[ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜáíóúñÑß]{1,2}/g,
    "",
  );
  return /^\p{ASCII}*$/u.test(plain);
}

/** A decoder for these names, which are all of one archive and not UTF-8. The zip format's own choice is CP437. */
export function legacyNameDecoder(names: Uint8Array[]): (name: Uint8Array) => string {
  if (names.every((name) => isWestern(decodeCp437(name)))) return decodeCp437;
  const found = CODE_PAGES.find(([encoding, characters]) =>
    names.every((name) => characters.test(decodeAs(encoding, name))),
  );
  return found ? (name) => decodeAs(found[0], name) : decodeCp437;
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
