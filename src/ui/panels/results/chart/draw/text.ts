export const FONT_FAMILY = "Inter, system-ui, sans-serif";
export const FONT_SIZE = 11;
/** No label can show more than this. */
const MOST_LETTERS = 200;

const MEASURER = typeof OffscreenCanvas === "undefined" ? null : new OffscreenCanvas(1, 1).getContext("2d");

export function textWidth(text: string, size = FONT_SIZE): number {
  if (!MEASURER) return text.length * size * 0.6;
  MEASURER.font = `${size}px ${FONT_FAMILY}`;
  return MEASURER.measureText(text).width;
}

export function widest(texts: string[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text.slice(0, MOST_LETTERS))), 0);
}

/** The text, cut towards its end if it is too wide: long names often differ only in their last letters. */
export function fitted(text: string, width: number, size = FONT_SIZE): string {
  if (text.length <= MOST_LETTERS && textWidth(text, size) <= width) return text;
  const letters = Array.from(text);
  for (let kept = Math.min(letters.length - 1, Math.floor((3 * width) / size)); kept > 0; kept--) {
    const tail = Math.floor(kept / 3);
    const cut = `${letters.slice(0, kept - tail).join("")}…${letters.slice(letters.length - tail).join("")}`;
    if (textWidth(cut, size) <= width) return cut;
  }
  return "…";
}
