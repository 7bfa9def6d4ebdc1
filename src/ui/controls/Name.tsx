import type { ReactElement } from "react";

const LONG = 16;
const TAIL = 6;

/** A name that is truncated in the middle, since long names often differ only at the end. */
export function Name({ text }: { text: string }): ReactElement {
  const letters = Array.from(text);
  const cut = letters.length > LONG ? letters.length - TAIL : letters.length;
  return (
    <span className="name" title={text}>
      <span>{letters.slice(0, cut).join("")}</span>
      <span>{letters.slice(cut).join("")}</span>
    </span>
  );
}
