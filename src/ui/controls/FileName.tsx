import type { ReactElement } from "react";

const KEPT_CHARACTERS = 12;

/** A path that is truncated in the middle, since the files of one set differ at their ends. */
export function FileName({ path }: { path: string }): ReactElement {
  const characters = Array.from(path);
  const cut = Math.max(0, characters.length - KEPT_CHARACTERS);
  return (
    <span className="file-name" title={path}>
      <span>{characters.slice(0, cut).join("")}</span>
      <span>{characters.slice(cut).join("")}</span>
    </span>
  );
}
