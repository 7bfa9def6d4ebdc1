import type { ReactElement, ReactNode } from "react";
import { type Chart, CHART_KINDS, CHART_PERIODS, CHART_SUMMARIES } from "../../../../document/chart";
import type { DataType, Field, Schema } from "../../../../table/types";
import { binder } from "../../../controls/bind";
import { Name } from "../../../controls/Name";
import { Picker } from "../../../controls/Picker";
import { Segmented } from "../../../controls/Segmented";
import { type Choice, Select } from "../../../controls/Select";
import { TypeBadge } from "../../../controls/TypeBadge";
import { asKind, fitsX, isAmount, isDrawable, isMoment, summaryFor } from "./choose";
import { SUMMARY_TITLES } from "./reduce/reduce";

const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);
const KINDS = CHART_KINDS.map((value) => ({ value, label: capital(value) }));
const SUMMARIES = CHART_SUMMARIES.map((value) => ({ value, label: SUMMARY_TITLES[value] }));
const PERIODS: Choice<Chart["period"]>[] = [
  { value: null, label: "Automatic" },
  ...CHART_PERIODS.map((value) => ({ value, label: capital(value) })),
];

function Row({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="chart-control">
      <span>{title}</span>
      {children}
    </div>
  );
}

interface ColumnRowProps {
  title: string;
  schema: Schema;
  value: string | null;
  fits?: (type: DataType) => boolean;
  /** The label for choosing no column, where that is allowed. */
  none?: string;
  onChange: (field: Field | undefined) => void;
}

function ColumnRow({ title, schema, value, fits = isDrawable, none, onChange }: ColumnRowProps): ReactElement {
  const chosen = schema.find(({ name }) => name === value);
  const columns = schema
    .filter(({ type }) => fits(type))
    .map((field) => ({ label: field.name, aside: <TypeBadge type={field.type} />, onPick: () => onChange(field) }));
  const items = none === undefined ? columns : [{ label: none, onPick: () => onChange(undefined) }, ...columns];
  return (
    <Row title={title}>
      <Picker label={title} placeholder="Search columns…" emptyText="No column holds numbers." items={items}>
        {value === null ? <span className="truncate muted">{none ?? "Choose a column…"}</span> : <Name text={value} />}
        {chosen && <TypeBadge type={chosen.type} />}
      </Picker>
    </Row>
  );
}

interface ChartControlsProps {
  chart: Chart;
  schema: Schema;
  onChange: (chart: Chart) => void;
}

export function ChartControls({ chart, schema, onChange }: ChartControlsProps): ReactElement {
  const { kind } = chart;
  const change = (part: Partial<Chart>): void => onChange({ ...chart, ...part });
  const bind = binder(chart, onChange);
  const hasDates = schema.some(({ name, type }) => name === chart.x && isMoment(type));
  return (
    <div className="vstack chart-controls" role="group" aria-label="Chart settings">
      <Segmented
        label="Kind of chart"
        value={kind}
        choices={KINDS}
        onChange={(to) => onChange(asKind(chart, to, schema))}
      />
      <ColumnRow
        title="X"
        schema={schema}
        value={chart.x}
        fits={(type) => fitsX(kind, type)}
        onChange={(field) => change({ x: field?.name ?? null })}
      />
      {hasDates && kind !== "scatter" && (
        <Row title="Period">
          <Select label="Period" choices={PERIODS} {...bind("period")} />
        </Row>
      )}
      {kind !== "histogram" && (
        <ColumnRow
          title="Y"
          schema={schema}
          value={chart.y}
          fits={isAmount}
          none={kind === "scatter" ? undefined : "Count of rows"}
          onChange={(field) => change({ y: field?.name ?? null, summary: summaryFor(field) })}
        />
      )}
      {(kind === "bar" || kind === "line") && chart.y !== null && (
        <Row title="Summary">
          <Select label="Summary" choices={SUMMARIES} {...bind("summary")} />
        </Row>
      )}
      <ColumnRow
        title="Colour"
        schema={schema}
        value={chart.color}
        none="None"
        onChange={(field) => change({ color: field?.name ?? null })}
      />
    </div>
  );
}
