import { StreamLanguage } from "@codemirror/language";
import { Prec } from "@codemirror/state";
import { type ReactElement, useEffect, useState } from "react";
import type { SqlTarget } from "../../../code/sql/dialect";
import { exportSql, type SqlExport } from "../../../code/sql/export";
import { findNode } from "../../../document/graph";
import type { Outcome } from "../../../plan/binding";
import { type Problem, problemOf } from "../../../plan/problem";
import { STEPS } from "../../../plan/steps";
import { Button } from "../../controls/Button";
import { copyText, download } from "../../controls/save";
import { fileStem } from "../../state/open/document-file";
import { usePage } from "../../state/page";
import { ExportDialog } from "./ExportDialog";

/** Enough to colour what the export writes, whose keywords are all in capitals. */
const SQL = StreamLanguage.define({
  token: (stream) => {
    if (stream.match(/^--.*/)) return "comment";
    if (stream.match(/^'[^']*'/)) return "string";
    if (stream.match(/^[A-Z_]{2,}\b/)) return "keyword";
    if (stream.match(/^\d[\d.e]*/)) return "number";
    if (!stream.match(/^"[^"]*"|^\w+/)) stream.next();
    return null;
  },
});

const TARGETS = {
  duckdb: {
    title: "DuckDB SQL",
    advice: "Run it with DuckDB 2 in the folder that holds your files. It gives the same rows, in the same order.",
    ending: ".sql",
    language: Prec.high(SQL),
  },
  spark: {
    title: "Spark job",
    advice: (
      <>
        Run it on Spark 4 as <code>spark-submit SCRIPT INPUT OUTPUT</code>. The input is a folder or a glob, on disk or
        in an object store. It writes Parquet, or CSV with <code>--format csv</code>.
      </>
    ),
    ending: "-spark.py",
    language: [],
  },
};

function Refusal({ problem }: { problem: Problem }): ReactElement {
  const { workspace, view } = usePage();
  const node = findNode(workspace.query, problem.node ?? null);
  if (!node) return <>{problem.message}</>;
  const reveal = (): void => {
    view.setState({ dialog: null });
    view.setState({ tab: "build" });
    workspace.select(node.id);
  };
  return (
    <div className="export-refusal">
      <span>
        <strong>{STEPS[node.step.kind].title}:</strong> {problem.message}
      </span>
      <Button onClick={reveal}>Show the step</Button>
    </div>
  );
}

export function SqlDialog({ target }: { target: SqlTarget }): ReactElement {
  const page = usePage();
  const [outcome, setOutcome] = useState<Outcome<SqlExport> | null>(null);
  useEffect(() => {
    const query = page.workspace.query;
    page.engine
      .analyseFully(query)
      .then((analysis) => setOutcome(exportSql(query, analysis, target)))
      .catch((error: unknown) => setOutcome({ ok: false, problem: problemOf(error) }));
  }, [page, target]);
  const { ending, ...details } = TARGETS[target];
  return (
    <ExportDialog
      {...details}
      script={outcome?.ok ? outcome.value : null}
      failure={outcome?.ok === false ? <Refusal problem={outcome.problem} /> : null}
      onCopy={({ script }) => void copyText(script, `Copied the ${details.title}.`)}
      onDownload={({ script }) => download(fileStem(page) + ending, new Blob([script], { type: "text/plain" }))}
    />
  );
}
