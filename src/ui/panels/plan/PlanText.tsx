import { Fragment, memo, type ReactElement } from "react";

/** A plan as `explain()` writes it, with a mark on each line that the other plan lacks. */
export const PlanText = memo(function PlanText({ text, other }: { text: string; other: string }): ReactElement {
  const theirs = new Set(other.split("\n").map((line) => line.trimStart()));
  return (
    <pre>
      {text.split("\n").map((line, index) => {
        const words = line.trimStart();
        if (theirs.has(words)) return `${line}\n`;
        return (
          <Fragment key={index}>
            {line.slice(0, line.length - words.length)}
            <mark>{words}</mark>
            {"\n"}
          </Fragment>
        );
      })}
    </pre>
  );
});
