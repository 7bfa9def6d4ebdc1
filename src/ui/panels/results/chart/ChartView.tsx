import { Image } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import type { RunState } from "../../../../runtime/protocol";
import { Button } from "../../../controls/Button";
import { plural } from "../../../controls/format";
import { Menu, MenuItem } from "../../../controls/Menu";
import { Name } from "../../../controls/Name";
import { savePng, saveSvg } from "../../../controls/picture";
import { useWorkspace } from "../../../state/hooks";
import { fileStem } from "../../../state/open/document-file";
import { usePage } from "../../../state/page";
import { useBusyWhile } from "../busy";
import { ResultsBar, Shape } from "../ResultsBar";
import { useFileSearch } from "../use-file-search";
import type { ChartData, Panel } from "./chart-data";
import { ChartControls } from "./ChartControls";
import { defaultChart } from "./choose";
import { pictureOf } from "./draw/picture";
import { SmallPlots, WholePlot } from "./Plots";
import { columnsOf, sharedColumns } from "./source";
import { useChartData } from "./use-chart-data";
import "./chart.css";

function PictureMenu({ data, panels }: { data: ChartData | null; panels: Panel[] }): ReactElement {
  const page = usePage();
  const save = (format: "svg" | "png"): void => {
    if (!data) return;
    const { svgText, width, height } = pictureOf(data, panels);
    const name = `${fileStem(page)}-chart`;
    if (format === "svg") saveSvg(svgText, name);
    else void savePng(svgText, width, height, name);
  };
  const trigger = (
    <Button size="small" variant="ghost" icon={Image} disabled={!data} aria-label="Save picture">
      <span className="download-label">Save picture</span>
    </Button>
  );
  return (
    <Menu align="end" trigger={trigger}>
      <MenuItem detail="For slides and messages" disabled={!data} onSelect={() => save("png")}>
        PNG
      </MenuItem>
      <MenuItem detail="Sharp at any size, and editable" disabled={!data} onSelect={() => save("svg")}>
        SVG
      </MenuItem>
    </Menu>
  );
}

function Drawn({ data, panels }: { data: ChartData; panels: Panel[] }): ReactElement {
  return (
    <>
      <header className="chart-head">
        <h2 className="truncate" title={data.title}>
          {data.title}
        </h2>
        {data.series.length > 0 && (
          <ul className="chart-legend" aria-label={`Colours of ${data.colorTitle}`}>
            {data.series.map(({ label, color }) => (
              <li key={color}>
                <i className="chart-swatch" style={{ background: color }} />
                <Name text={label} />
              </li>
            ))}
          </ul>
        )}
      </header>
      {data.isPerFile ? <SmallPlots data={data} panels={panels} /> : <WholePlot data={data} />}
      {data.notes.length > 0 && <p className="chart-notes">{data.notes.join(" ")}</p>}
    </>
  );
}

interface ChartViewProps {
  run: RunState;
  isFinal: boolean;
  pending: string | null;
}

/** The selected step's rows as a chart, or per file as a small chart each. */
export function ChartView({ run, isFinal, pending }: ChartViewProps): ReactElement {
  const { workspace } = usePage();
  const { tables, target } = run;
  const schema = useMemo(() => columnsOf(tables), [tables]);
  const shared = useMemo(() => sharedColumns(tables, schema), [tables, schema]);
  const saved = useWorkspace(({ document }) => (target === null ? undefined : document.charts?.[target]));
  const mostRows = tables.reduce((most, { rowCount }) => Math.max(most, rowCount), 0);
  const chart = schema.length === 0 ? null : (saved ?? defaultChart(shared, mostRows));
  const { reduced, isCurrent } = useChartData(chart, run, isFinal);
  const isDrawing = chart !== null && !isCurrent;
  useBusyWhile(isDrawing);

  const search = useFileSearch(tables.length);
  const data = chart && reduced && "data" in reduced ? reduced.data : null;
  const panels = data?.panels.filter(({ name }) => !data.isPerFile || search.finds(name)) ?? [];
  const fault = isCurrent && reduced && "fault" in reduced ? reduced.fault : null;
  const blank = isFinal && !chart ? "There are no columns to draw." : (fault ?? "Working out the chart.");

  return (
    <>
      <ResultsBar
        run={run}
        pending={pending}
        note={isDrawing ? "Working out the chart" : undefined}
        buttons={<PictureMenu data={isCurrent ? data : null} panels={panels} />}
      >
        {run.perFile ? (
          <strong>{plural(tables.length, "chart")}, on the same scales</strong>
        ) : (
          <Shape table={tables[0]} />
        )}
        {search.box}
      </ResultsBar>
      <div className="fill chart">
        {chart && target !== null && (
          <ChartControls chart={chart} schema={schema} onChange={(changed) => workspace.setChart(target, changed)} />
        )}
        <div className="vstack chart-stage" data-stale={(data && !isCurrent) || undefined}>
          {data ? (
            <Drawn data={data} panels={panels} />
          ) : (
            <p className="chart-blank" role="status">
              {blank}
            </p>
          )}
        </div>
      </div>
    </>
  );
}
