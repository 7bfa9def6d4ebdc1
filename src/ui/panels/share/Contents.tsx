import { Check, Minus } from "lucide-react";
import type { ReactElement } from "react";
import { isUrl, type SavedDocument } from "../../../document/saved";
import { plural } from "../../controls/format";
import { scansOf } from "../../state/files/placement";

function dataInWords({ data, example, query }: SavedDocument): [isIncluded: boolean, words: string] | null {
  const samples = data?.filter(({ isSample }) => isSample).length ?? 0;
  if (data && samples === 0) return [true, `Every row of ${plural(data.length, "file")}`];
  if (data) {
    const whole = samples < data.length ? `, and all of ${plural(data.length - samples, "short file")}` : "";
    return [true, `The first rows of ${plural(samples, "file")}, marked as a sample${whole}`];
  }
  if (example !== undefined) return [false, "No rows. The reader's page makes the example's files itself"];
  const needsFiles = scansOf(query).some(({ step }) => !step.sources.every(isUrl));
  return needsFiles ? [false, "No rows from your files. The reader drops their own"] : null;
}

/** Lists everything that a link reveals, in plain words. */
export function Contents({ document }: { document: SavedDocument }): ReactElement {
  const { nodes } = document.query;
  const columns = Object.values(document.scans ?? {}).reduce((sum, { schema }) => sum + schema.length, 0);
  const sources = scansOf(document.query).flatMap(({ step }) => step.sources);
  const urls = sources.filter(isUrl).length;
  const lines: ([isIncluded: boolean, words: string] | false | null)[] = [
    [true, `The title and ${plural(nodes.length, "step")}, with any values typed into them`],
    [true, "The layout, any chart, and the view that is open"],
    sources.length > 0 && [true, `The names of the files${columns > 0 ? ` and of ${plural(columns, "column")}` : ""}`],
    urls > 0 && [true, `${plural(urls, "web address", "web addresses")}, downloaded once the reader agrees`],
    nodes.some(({ step }) => step.kind === "table") && [true, "The rows of tables that you typed in"],
    dataInWords(document),
  ];
  return (
    <ul className="share-contents" aria-label="What it contains">
      {lines.map(
        (line) =>
          line && (
            <li key={line[1]} data-included={line[0]}>
              {line[0] ? <Check aria-hidden /> : <Minus aria-hidden />}
              {line[1]}
            </li>
          ),
      )}
    </ul>
  );
}
