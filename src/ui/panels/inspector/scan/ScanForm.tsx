import { type ReactElement, useMemo, useState } from "react";
import { DEFAULT_FORMAT, FORMAT_NAMES, type FormatName } from "../../../../formats/options";
import { csvFilesOf } from "../../../../formats/reading";
import type { QueryNode } from "../../../../plan/query";
import { withFormat } from "../../../../plan/scan-step";
import type { ScanStep } from "../../../../plan/step";
import type { ScanReport } from "../../../../runtime/protocol";
import { Button } from "../../../controls/Button";
import { Checkbox } from "../../../controls/Checkbox";
import { Field } from "../../../controls/Field";
import { Segmented } from "../../../controls/Segmented";
import { usePage } from "../../../state/page";
import { setOptions } from "../../../state/scan-options";
import { usePaced } from "../../../state/use-paced";
import { Notices, RenameNames } from "../../../widgets/Notices";
import { DraftInput } from "./DraftInput";
import { FORMAT_PAGES, ReadingDialog, type ReadingPage } from "./ReadingDialog";
import { Sources } from "./Sources";
import { encodingName, headerPlace, separatorName, tally } from "./wording";
import "./scan.css";

const MODES = [
  { value: "oneTable", label: "One table" },
  { value: "perFile", label: "Per file" },
] as const;

const MODE_HINTS = {
  oneTable: "The files are stacked, with columns matched by name.",
  perFile: "Every step runs once for each file. A bad file fails alone.",
};

const FORMATS: { value: FormatName; label: string }[] = FORMAT_NAMES.map((value) => ({
  value,
  label: FORMAT_PAGES[value].label,
}));

function Detected({ report }: { report: ScanReport }): ReactElement | null {
  const facts = useMemo(() => {
    const files = csvFilesOf(report);
    if (files.length === 0) return null;
    return [
      ["Separator", tally(files, ({ separator }) => separatorName(separator))],
      ["Encoding", tally(files, ({ encoding }) => encodingName(encoding))],
      ["Header", tally(files, headerPlace)],
    ];
  }, [report]);
  if (!facts) return null;
  return (
    <dl className="scan-facts">
      {facts.map(([title, words]) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>{words}</dd>
        </div>
      ))}
    </dl>
  );
}

function freeName(report: ScanReport | undefined): string {
  const taken = new Set(report?.schema.map(({ name }) => name));
  let name = "file";
  for (let serial = 2; taken.has(name); serial++) name = `file_${serial}`;
  return name;
}

export function ScanForm({ node: { id }, step }: { node: QueryNode; step: ScanStep }): ReactElement {
  const page = usePage();
  const report: ScanReport | undefined = usePaced(({ analysis }) => analysis.scans[id]);
  const [tab, setTab] = useState<ReadingPage | null>(null);
  const { fileColumn, repeatedRows, merges = [], excluded = [] } = step.options;
  const { format = DEFAULT_FORMAT } = step;
  const hasOtherFormats = usePaced(({ files }) => files.some((file) => file.format !== format));
  const hasFiles = report !== undefined && report.files.length + report.refused.length + excluded.length > 0;

  return (
    <>
      <Field title="Read as" hint={MODE_HINTS[step.mode]}>
        <Segmented
          label="Read as"
          value={step.mode}
          choices={MODES}
          onChange={(mode) => page.workspace.updateStep(id, { ...step, mode })}
        />
      </Field>
      {(format !== DEFAULT_FORMAT || hasOtherFormats) && (
        <Field title="Format">
          <Segmented
            label="Format"
            value={format}
            choices={FORMATS}
            onChange={(other) => page.workspace.updateStep(id, withFormat(step, other))}
          />
        </Field>
      )}
      {hasFiles && (
        <Field title="How the files are read">
          <Detected report={report} />
          <div className="scan-pages">
            {FORMAT_PAGES[format].pages.map(({ value, label }) => (
              <Button key={value} size="small" aria-haspopup="dialog" onClick={() => setTab(value)}>
                {label}
              </Button>
            ))}
          </div>
        </Field>
      )}
      {report && <Notices scan={id} report={report} />}
      {merges.length > 0 && (
        <Field title="Merged columns">
          {merges.map((merge) => (
            <div key={merge.from} className="rename">
              {merge.from === merge.into ? (
                <span className="truncate muted">{merge.from} is kept apart</span>
              ) : (
                <RenameNames {...merge} />
              )}
              <Button
                size="small"
                variant="ghost"
                aria-label={`${merge.from === merge.into ? "Reconsider" : "Unmerge"} ${merge.from}`}
                onClick={() => setOptions(page, id, { merges: merges.filter((other) => other !== merge) })}
              >
                {merge.from === merge.into ? "Reconsider" : "Unmerge"}
              </Button>
            </div>
          ))}
        </Field>
      )}
      <Sources scan={id} step={step} report={report} />
      <div className="field">
        {step.mode === "oneTable" && (repeatedRows === "once" || (report?.files.length ?? 0) > 1) && (
          <Checkbox
            checked={repeatedRows === "once"}
            onChange={(on) => setOptions(page, id, { repeatedRows: on ? "once" : undefined })}
          >
            Count a row once if several files have it
          </Checkbox>
        )}
        <Checkbox
          checked={fileColumn !== undefined}
          onChange={(on) => setOptions(page, id, { fileColumn: on ? freeName(report) : undefined })}
        >
          Add the file name as a column
        </Checkbox>
        {fileColumn !== undefined && (
          <DraftInput
            label="Name of the file column"
            value={fileColumn}
            onCommit={(name) => setOptions(page, id, { fileColumn: name === "" ? undefined : name })}
          />
        )}
      </div>
      {tab && report && (
        <ReadingDialog format={format} scan={id} options={step.options} report={report} page={tab} onPage={setTab} />
      )}
    </>
  );
}
