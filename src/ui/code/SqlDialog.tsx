import { StreamLanguage } from "@codemirror/language";
import { Prec } from "@codemirror/state";
import { type ReactElement, useEffect, useState } from "react";
import type { SqlTarget } from "../../code/sql/dialect";
import { exportSql, type SqlExport } from "../../code/sql/export";
import { findNode } from "../../document/graph";
import type { Outcome } from "../../plan/binding";
import { type Problem, problemOf } from "../../plan/problem";
import { STEPS } from "../../plan/steps";
import { Button } from "../common/Button";
import { copyText, download } from "../common/save";
import { fileStem } from "../shell/document-file";
import { currentQuery, select } from "../state/actions";
import { engine } from "../state/engine";
import { showDialog, showTab } from "../state/view";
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
  const node = findNode(currentQuery(), problem.node ?? null);
  if (!node) return <>{problem.message}</>;
  const reveal = (): void => {
    showDialog(null);
    showTab("build");
    select(node.id);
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
  const [outcome, setOutcome] = useState<Outcome<SqlExport> | null>(null);
  useEffect(() => {
    const query = currentQuery();
    engine
      .survey(query)
      .then((survey) => setOutcome(exportSql(query, survey, target)))
      .catch((error: unknown) => setOutcome({ ok: false, problem: problemOf(error) }));
  }, [target]);
  const { ending, ...look } = TARGETS[target];
  return (
    <ExportDialog
      {...look}
      script={outcome?.ok ? outcome.value : null}
      failure={outcome?.ok === false ? <Refusal problem={outcome.problem} /> : null}
      onCopy={({ script }) => void copyText(script, `Copied the ${look.title}.`)}
      onDownload={({ script }) => download(fileStem() + ending, new Blob([script], { type: "text/plain" }))}
    />
  );
}
