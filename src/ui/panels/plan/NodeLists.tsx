import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import type { ScanOperation } from "../../../plan/plan";
import type { NodeCost } from "../../../runtime/protocol";
import { Button } from "../../controls/Button";
import { Checkbox } from "../../controls/Checkbox";
import { formatBytes, formatCompact, formatCount, plural } from "../../controls/format";
import { TextInput } from "../../controls/Input";
import { Name } from "../../controls/Name";
import { VirtualList } from "../../controls/VirtualList";
import { formatMs } from "./describe";
import { drawnInputs, type PlanNode, reachedFrom, type Unfolded } from "./graph";

interface Entry {
  place: number;
  name: string;
  rows?: number;
  bytes?: number;
  ms?: number;
  /** In place of the figures. */
  state?: string;
  /** Why it failed. */
  problem?: string;
  isFromCache?: boolean;
}

const COLUMNS = [
  { key: "place", title: "Name" },
  { key: "rows", title: "Rows" },
  { key: "bytes", title: "Bytes" },
  { key: "ms", title: "Time" },
] as const;

const SEARCHED_FROM = 9;
const MOST_DRAWN = 32;

interface CostListProps {
  title: string;
  entries: Entry[];
  action?: ReactNode;
  renderName: (entry: Entry) => ReactNode;
}

/** Any number of files or inputs, to be searched and ranked. */
function CostList({ title, entries, action, renderName }: CostListProps): ReactElement {
  const [search, setSearch] = useState("");
  const [order, setOrder] = useState<(typeof COLUMNS)[number]["key"]>("place");
  const listed = useMemo(() => {
    const wanted = search.toLowerCase();
    const found = entries.filter(({ name, state }) => name.toLowerCase().includes(wanted) || state === wanted);
    return order === "place" ? found : found.sort((a, b) => (b[order] ?? -1) - (a[order] ?? -1));
  }, [entries, search, order]);
  return (
    <div className="plan-list figures">
      <div className="hstack plan-list-title">
        <h3>{title}</h3>
        {action}
        {entries.length >= SEARCHED_FROM && (
          <TextInput label="Find by name" placeholder="Find…" value={search} onChange={setSearch} />
        )}
      </div>
      <div className="plan-list-row">
        {COLUMNS.map(({ key, title: name }) => (
          <button
            key={key}
            type="button"
            aria-label={`Order by ${name}`}
            aria-pressed={key === order}
            onClick={() => setOrder(key)}
          >
            {name}
          </button>
        ))}
      </div>
      <VirtualList label={title} items={listed} itemHeight={24} className="plan-list-rows">
        {(entry) => (
          <div className="plan-list-row">
            {renderName(entry)}
            <EntryFigures {...entry} />
          </div>
        )}
      </VirtualList>
      {listed.length === 0 && <p className="field-hint">Nothing matches.</p>}
    </div>
  );
}

function EntryFigures({ rows, bytes, ms, state, problem, isFromCache }: Entry): ReactElement {
  if (state !== undefined) {
    return (
      <span className="plan-list-state" data-failed={problem !== undefined} title={problem}>
        {state}
      </span>
    );
  }
  return (
    <>
      <span title={rows === undefined ? undefined : plural(rows, "row")}>
        {rows !== undefined && (rows < 1e6 ? formatCount(rows) : formatCompact(rows))}
      </span>
      <span>{bytes !== undefined && formatBytes(bytes)}</span>
      <span>
        {ms !== undefined && formatMs(ms)}
        {isFromCache && "*"}
      </span>
    </>
  );
}

export function FileList({ scan, cost }: { scan: ScanOperation; cost: NodeCost | undefined }): ReactElement {
  const entries = useMemo(() => {
    const wanted = new Set(scan.paths);
    const read = new Map(cost?.files.map((file) => [file.path, file]));
    return scan.table.paths.map((name, place): Entry => {
      const isUnread = cost !== undefined && !cost.isShared && !read.has(name);
      return {
        place,
        name,
        ...read.get(name),
        state: wanted.has(name) ? (isUnread ? "not read" : undefined) : "skipped",
      };
    });
  }, [scan, cost]);
  return (
    <div>
      <CostList
        title={plural(entries.length, "file")}
        entries={entries}
        renderName={({ name }) => <Name text={name} />}
      />
      {entries.some(({ isFromCache }) => isFromCache) && <p className="field-hint">* From cached columns.</p>}
    </div>
  );
}

function entryOf(input: PlanNode, place: number): Entry {
  let source = input;
  while (source.inputs.length > 0) source = source.inputs[0];
  const operation = source.plan?.operation;
  const path = operation?.kind === "scan" ? operation.table.paths[0] : undefined;
  const name = input.part?.name ?? path ?? source.label.split("\n")[0];
  if (input.part?.problem) return { place, name, state: "failed", problem: input.part.problem };
  // Nodes that several inputs share are not counted for any of them.
  const own = input.cost && [...reachedFrom([input])].filter((node) => node === input || node.branch !== "");
  const ms = own?.reduce((sum, { cost }) => sum + (cost?.ms ?? 0), 0);
  return { place, name, rows: input.rows ?? undefined, bytes: input.cost?.bytesOut, ms };
}

export interface InputListProps {
  node: PlanNode;
  unfolded: Unfolded;
  onUnfold: (unfolded: Unfolded) => void;
}

/** The inputs of a union or a sink, with a tick on those that are drawn. */
export function InputList({ node, unfolded, onUnfold }: InputListProps): ReactElement {
  const entries = useMemo(() => node.inputs.map(entryOf), [node]);
  const drawn = drawnInputs(node, unfolded);
  const draw = (places: number[]): void => onUnfold(new Map(unfolded).set(node.id, places.slice(-MOST_DRAWN)));
  const isAllDrawn = drawn.length === entries.length;
  return (
    <div>
      <CostList
        title={plural(entries.length, node.inputs[0].part ? "plan" : "input")}
        entries={entries}
        action={
          entries.length <= MOST_DRAWN && (
            <Button size="small" onClick={() => draw(isAllDrawn ? [0] : [...entries.keys()])}>
              {isAllDrawn ? "Draw one" : "Draw all"}
            </Button>
          )
        }
        renderName={({ name, place }) => (
          <Checkbox
            checked={drawn.includes(place)}
            onChange={(isDrawn) => draw(isDrawn ? [...drawn, place] : drawn.filter((other) => other !== place))}
          >
            <Name text={name} />
          </Checkbox>
        )}
      />
      <p className="field-hint">Tick one to draw it.</p>
    </div>
  );
}
