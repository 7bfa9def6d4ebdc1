import { useVirtualizer } from "@tanstack/react-virtual";
import { Check } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { sureMerges } from "../../../../formats/reading";
import type { NodeId } from "../../../../plan/query";
import { Button } from "../../../controls/Button";
import { Checkbox } from "../../../controls/Checkbox";
import { FileName } from "../../../controls/FileName";
import { formatCount, plural } from "../../../controls/format";
import { typeTitle } from "../../../controls/type-looks";
import { TypeBadge } from "../../../controls/TypeBadge";
import { usePage } from "../../../state/page";
import { merge } from "../../../widgets/Notices";
import { type FileGroup, groupFiles, type MapCell, mapCell, type MapColumn, mapColumns } from "./column-map";
import type { ReadingProps } from "./ReadingDialog";

const NAME_WIDTH = 210;
const GROUP_WIDTH = 136;
const HEAD_HEIGHT = 44;
const LINE_HEIGHT = 28;
const MOST_NAMES_IN_TITLE = 20;
/** With more columns than fit on a screen, those that all files share start out hidden. */
const MANY_COLUMNS = 25;

function Mark({ scan, cell }: { scan: NodeId; cell: MapCell }): ReactElement {
  const page = usePage();
  if (cell.kind === "missing")
    return (
      <span className="map-mark" data-mark="missing">
        missing
      </span>
    );
  if (cell.kind === "likely") {
    const label = `Merge ${cell.rename.from} into ${cell.rename.into}`;
    return (
      <button
        type="button"
        className="map-mark"
        data-mark="likely"
        title={label}
        onClick={() => merge(page, scan, [cell.rename])}
      >
        <span className="truncate">{cell.ownName}?</span>
      </button>
    );
  }
  const { ownName, widens, isEmpty } = cell;
  const words = [ownName !== null && `as ${ownName}`, widens !== null && typeTitle(widens).toLowerCase()].filter(
    Boolean,
  );
  const mark = widens !== null ? "wider" : ownName !== null ? "renamed" : "present";
  return (
    <span className="map-mark" data-mark={mark} title={words.join(", ") || undefined}>
      {words.length > 0 && <span className="truncate">{words.join(", ")}</span>}
      {words.length === 0 && (isEmpty ? "no value seen" : <Check role="img" aria-label="present" />)}
    </span>
  );
}

function Matrix({ scan, groups, columns }: { scan: NodeId; groups: FileGroup[]; columns: MapColumn[] }): ReactElement {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const shared = { getScrollElement: () => scroller, overscan: 2, useFlushSync: false };
  const down = useVirtualizer({
    ...shared,
    count: columns.length,
    estimateSize: () => LINE_HEIGHT,
    paddingStart: HEAD_HEIGHT,
  });
  const across = useVirtualizer({
    ...shared,
    horizontal: true,
    count: groups.length,
    estimateSize: () => GROUP_WIDTH,
    paddingStart: NAME_WIDTH,
  });
  const drawn = across.getVirtualItems();
  return (
    <div
      ref={setScroller}
      className="map"
      role="table"
      aria-label="Columns against files"
      aria-rowcount={columns.length + 1}
      aria-colcount={groups.length + 1}
      tabIndex={0}
    >
      <div role="rowgroup" style={{ height: down.getTotalSize(), width: across.getTotalSize() }}>
        <div role="row" aria-rowindex={1} className="map-head" style={{ height: HEAD_HEIGHT }}>
          <div role="columnheader" aria-colindex={1} className="map-name muted" style={{ width: NAME_WIDTH }}>
            Column
          </div>
          {drawn.map(({ index, start, size }) => {
            const { paths } = groups[index];
            return (
              <div
                key={index}
                role="columnheader"
                aria-colindex={index + 2}
                className="map-group"
                style={{ left: start, width: size }}
              >
                <FileName path={paths[0]} />{" "}
                {paths.length > 1 && (
                  <small title={paths.slice(1, MOST_NAMES_IN_TITLE).join("\n")}>
                    and {formatCount(paths.length - 1)} alike
                  </small>
                )}
              </div>
            );
          })}
        </div>
        {down.getVirtualItems().map(({ index: line, start: top, size: height }) => (
          <div key={line} role="row" aria-rowindex={line + 2} className="map-line" style={{ top, height }}>
            <div role="rowheader" aria-colindex={1} className="map-name" style={{ width: NAME_WIDTH }}>
              <span className="truncate" title={columns[line].name}>
                {columns[line].name}
              </span>{" "}
              <TypeBadge type={columns[line].type} />
            </div>
            {drawn.map(({ index, start, size }) => (
              <div
                key={index}
                role="cell"
                aria-colindex={index + 2}
                className="map-cell"
                style={{ left: start, width: size }}
              >
                <Mark scan={scan} cell={mapCell(groups[index], columns[line])} />
              </div>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}

/**
 * Shows which files lack a column, have it under another name, or forced a wider type. Files that are alike are
 * grouped.
 */
export function ColumnMap({ scan, options, report }: ReadingProps): ReactElement {
  const page = usePage();
  const alike = useMemo(() => groupFiles(report.files), [report]);
  const columns = useMemo(() => {
    const chosen = options.columns?.filter(({ type }) => type !== undefined).map(({ name }) => name);
    return mapColumns(report, alike, new Set(chosen));
  }, [report, alike, options.columns]);
  const differing = columns.filter(({ differs }) => differs);
  const [isGrouped, setGrouped] = useState(true);
  const [onlyDiffering, setOnlyDiffering] = useState(columns.length > MANY_COLUMNS && differing.length > 0);
  const groups = isGrouped ? alike : alike.flatMap((group) => group.paths.map((path) => ({ ...group, paths: [path] })));

  const sure = sureMerges(report.likelyRenames);
  return (
    <>
      <div className="map-tools">
        <strong>
          {differing.length === 0
            ? "All files have the same columns"
            : `${plural(differing.length, "column differs", "columns differ")} between files`}
        </strong>
        <Checkbox checked={onlyDiffering} onChange={setOnlyDiffering}>
          Only columns that differ
        </Checkbox>
        <Checkbox checked={isGrouped} onChange={setGrouped}>
          Group files that are alike
        </Checkbox>
        {sure.length > 0 && (
          <Button size="small" variant="primary" onClick={() => merge(page, scan, sure)}>
            Merge {plural(sure.length, "likely rename")}
          </Button>
        )}
      </div>
      <Matrix scan={scan} groups={groups} columns={onlyDiffering ? differing : columns} />
      <ul className="map-key" aria-label="Key">
        <li data-mark="missing">Lacks the column</li>
        <li data-mark="likely">May have it under this name: click to merge</li>
        <li data-mark="renamed">Has it under another name</li>
        <li data-mark="wider">Forced a wider type</li>
      </ul>
    </>
  );
}
