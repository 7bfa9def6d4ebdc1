import type { Header, Row } from "@tanstack/react-table";
import { ChevronDown, Pin } from "lucide-react";
import { type CSSProperties, Fragment, memo, type ReactNode } from "react";
import { formatValue } from "../../../../table/format";
import { type DataType, shortTypeName, type Value } from "../../../../table/types";
import { formatCompact, formatCount, plural, unitLabel } from "../../../controls/format";
import { lookOf } from "../../../controls/type-looks";
import { cellText } from "./cell-text";
import { boundsOf, contains, HEADER_ROW, type Selection } from "./selection";
import type { GridTools } from "./tools";
import type { GridFeatures, GridRow, GridTable } from "./use-grid-table";

type Columns = Pick<GridTable, "drawn" | "pinnedCount" | "gutter" | "skippedWidth">;

/** These props keep their identity while the rows are unchanged, so that `memo` can skip them. */
interface RowsProps extends Columns {
  selection: Selection | null;
  /** The id that the focused cell takes. */
  activeId: string;
  hasTools: boolean;
  /** By position in the schema. */
  units: (string | undefined)[] | undefined;
}

interface HeaderProps extends RowsProps {
  headers: Header<GridFeatures, GridRow>[] | undefined;
  /** The id of the column whose edge is being dragged. */
  resizing: string | false;
  nullCounts: number[];
  renderProfile: GridTools["renderProfile"] | undefined;
}

const MAX_TITLE_CHARACTERS = 600;

function stylesOf({ drawn, pinnedCount, gutter }: Columns): CSSProperties[] {
  let left = gutter;
  return drawn.map(({ width }, drawnAt) => {
    left += width;
    return drawnAt < pinnedCount ? { width, position: "sticky", left: left - width, zIndex: 2 } : { width };
  });
}

function stateOf(selection: Selection | null, row: number, column: number): { selected: boolean; active: boolean } {
  return {
    selected: selection !== null && contains(boundsOf(selection), { row, column }),
    active: selection?.focus.row === row && selection.focus.column === column,
  };
}

function Skipped({ grid, drawnAt }: { grid: Columns; drawnAt: number }): ReactNode {
  return drawnAt === grid.pinnedCount && <div className="grid-skipped" style={{ width: grid.skippedWidth }} />;
}

/** Percentages are held as fractions, so a bare percent sign over 0.12 would mislead. */
function Unit({ unit }: { unit: string | undefined }): ReactNode {
  if (unit === undefined) return null;
  return (
    <>
      <span title={`The files write these numbers with ${unit}`}>{unitLabel(unit)}</span>{" "}
    </>
  );
}

export const HeaderRow = memo(function HeaderRow(props: HeaderProps): ReactNode {
  const { headers, resizing, nullCounts, units, renderProfile, selection, activeId, hasTools, ...grid } = props;
  const styles = stylesOf(grid);
  return (
    <div role="row" aria-rowindex={1} className="grid-header">
      {hasTools && <div className="grid-gutter" style={{ width: grid.gutter }} />}
      {headers?.map((header, drawnAt) => {
        const { id, field, index, place } = grid.drawn[drawnAt];
        const { selected, active } = stateOf(selection, HEADER_ROW, place);
        const nulls = nullCounts[index] ?? 0;
        const resetWidth = (): void => header.column.resetSize();
        return (
          <Fragment key={id}>
            <Skipped grid={grid} drawnAt={drawnAt} />
            <div
              role="columnheader"
              id={active ? activeId : undefined}
              aria-colindex={place + 1}
              aria-selected={selected}
              aria-haspopup={hasTools ? "menu" : undefined}
              className="vstack grid-heading"
              data-active={active || undefined}
              data-last-pinned={drawnAt === grid.pinnedCount - 1 || undefined}
              style={styles[drawnAt]}
            >
              <div className="hstack grid-heading-title">
                <span className="grid-heading-name" title={field.name}>
                  {field.name}
                </span>
                {drawnAt < grid.pinnedCount && <Pin className="grid-heading-pin" aria-label="pinned" />}
                {hasTools && <ChevronDown aria-hidden className="grid-heading-chevron" />}
              </div>{" "}
              <div className="grid-heading-facts">
                <span className="grid-heading-type">{shortTypeName(field.type)}</span> <Unit unit={units?.[index]} />
                {nulls > 0 && <span title={plural(nulls, "null")}>{formatCompact(nulls)} null</span>}
              </div>{" "}
              {renderProfile?.(field)}
              <div
                className="grid-resizer"
                data-resizing={resizing === id || undefined}
                onMouseDown={header.getResizeHandler()}
                onTouchStart={header.getResizeHandler()}
                onDoubleClick={resetWidth}
              />
            </div>
          </Fragment>
        );
      })}
    </div>
  );
});

function titleOf(value: Value | undefined, type: DataType, text: string, width: number): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (value === "") return "Empty text";
  const full = formatValue(Array.isArray(value) ? value.slice(0, MAX_TITLE_CHARACTERS) : value, type);
  return full !== text || text.length * 8 > width ? full.slice(0, MAX_TITLE_CHARACTERS) : undefined;
}

function kindOf(value: Value | undefined): string | undefined {
  if (value === undefined) return "loading";
  if (value === null) return "null";
  return value === "" ? "empty" : undefined;
}

export const BodyRows = memo(function BodyRows(props: RowsProps & { rows: Row<GridFeatures, GridRow>[] }): ReactNode {
  const { rows, selection, activeId, hasTools, units, ...grid } = props;
  const styles = stylesOf(grid);
  return rows.map(({ id, original: { index, values } }) => (
    <div key={id} role="row" aria-rowindex={index + 2} className="grid-row">
      {hasTools && (
        <div aria-hidden className="grid-gutter" data-number={formatCount(index + 1)} style={{ width: grid.gutter }} />
      )}
      {grid.drawn.map(({ id: columnId, field: { type }, index: column, place, width }, drawnAt) => {
        const value = values[drawnAt];
        const text = value === undefined ? "" : cellText(value, type, units?.[column]);
        const { selected, active } = stateOf(selection, index, place);
        return (
          <Fragment key={columnId}>
            {drawnAt === grid.pinnedCount && <Skipped grid={grid} drawnAt={drawnAt} />}
            <div
              role="gridcell"
              id={active ? activeId : undefined}
              aria-colindex={place + 1}
              aria-selected={selected}
              className={`grid-cell grid-cell-${lookOf(type).cell}`}
              data-kind={kindOf(value)}
              data-active={active || undefined}
              data-last-pinned={drawnAt === grid.pinnedCount - 1 || undefined}
              title={titleOf(value, type, text, width)}
              style={styles[drawnAt]}
            >
              {text}
              {active && hasTools && (
                <span className="grid-cell-menu" title="Filter, copy or open">
                  <ChevronDown aria-hidden />
                </span>
              )}
            </div>
          </Fragment>
        );
      })}
    </div>
  ));
});
