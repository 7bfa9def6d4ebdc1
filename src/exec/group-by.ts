import { childrenOf, isReduction, isRowWise } from "../plan/bound";
import { exactJson } from "../plan/fingerprint";
import type { BoundCall, BoundExpr, OperationOf, Operator } from "../plan/plan";
import { type Allocator, withArena } from "../table/allocator";
import { type Batch, bytesOf, compactBatch, rowCount } from "../table/batch";
import { checkBudget, rowBytes, shareOfBudget } from "../table/budget";
import type { Column } from "../table/column";
import { concatColumns } from "../table/concat";
import { compact, rowRange, take } from "../table/take";
import { accumulatorFor, aggregate } from "./aggregates";
import type { Accumulator } from "./aggregates/accumulator";
import { withErrorContext, compileColumns, compileAggregateInput, type CompileContext, rowSetOf } from "./evaluate";
import { Grouper } from "./keys/grouper";
import { firstRows, groupRows, type Groups } from "./keys/groups";
import { contextOf, type Reducer } from "./transforms";

type Aggregate = OperationOf<"aggregate">;

/** The distinct aggregate calls in the outputs, and for each occurrence its position among them. */
export function reductionsOf({ aggregates }: Aggregate): { calls: BoundCall[]; given: Map<BoundExpr, number> } {
  const calls: BoundCall[] = [];
  const positions = new Map<string, number>();
  const given = new Map<BoundExpr, number>();
  const visit = (expr: BoundExpr): void => {
    if (expr.kind !== "call" || !isReduction(expr)) return childrenOf(expr).forEach(visit);
    const key = exactJson(expr);
    const position = positions.get(key) ?? calls.push(expr) - 1;
    positions.set(key, position);
    given.set(expr, position);
  };
  for (const { expr } of aggregates) visit(expr);
  return { calls, given };
}

export function isDecomposable(operation: Aggregate): boolean {
  const inputsOf = (call: BoundCall): BoundExpr[] =>
    call.args.flatMap((arg) => (arg.kind === "call" && arg.fn === "filter" ? arg.args : [arg]));
  return (
    operation.keys.every(({ expr }) => isRowWise(expr)) &&
    reductionsOf(operation).calls.every((call) => accumulatorFor(call) !== null && inputsOf(call).every(isRowWise))
  );
}

/** Works out the arithmetic over the aggregates. */
function outputs(operation: Aggregate, context: CompileContext, keys: Column[], results: Batch): Batch {
  const finish = compileColumns(operation.aggregates, { ...context, given: reductionsOf(operation).given });
  return { length: results.length, columns: [...keys, ...finish(rowSetOf(results))] };
}

function withFirsts({ length, columns }: Batch, carried: Column[], firsts: Int32Array): Batch {
  return { length, columns: [...columns, ...carried.map((column) => take(column, firsts))] };
}

/** Each group's first value of the `carried` columns follows its results. */
export function blockingAggregate(
  operation: Aggregate,
  operator: Operator,
  input: Batch,
  carried: Column[] = [],
): Batch {
  const context = contextOf(operator);
  const keys = compileColumns(operation.keys, context)(rowSetOf(input));
  const groups = groupRows(keys, input.length);
  const rowSet = { ...rowSetOf(input), groups };
  const { calls } = reductionsOf(operation);
  checkBudget(groups.count * rowBytes(calls));
  const columns = calls.map((call) =>
    withErrorContext(call, context.node, () =>
      aggregate(call, ...compileAggregateInput(call, context)(rowSet, groups)),
    ),
  );
  const firsts = firstRows(groups);
  const groupKeys = keys.map((key) => compact(take(key, firsts)));
  return withFirsts(outputs(operation, context, groupKeys, { length: groups.count, columns }), carried, firsts);
}

function accumulatorsFor(calls: BoundCall[]): Accumulator[] {
  return calls.flatMap((call) => accumulatorFor(call) ?? []);
}

/** An aggregate worked out in parts. A partial has the keys, then the state of each accumulator; a key may repeat in it. */
export class GroupTable {
  private readonly context: CompileContext;
  private readonly calls: BoundCall[];
  private readonly accumulators: Accumulator[];
  private readonly keyParts: Column[][];
  private readonly grouper: Grouper;
  /** About what a group takes. */
  readonly groupBytes: number;
  count: number;

  constructor(
    private readonly operation: Aggregate,
    operator: Operator,
    expectedGroups = 0,
  ) {
    this.context = contextOf(operator);
    this.calls = reductionsOf(operation).calls;
    this.accumulators = accumulatorsFor(this.calls);
    // States grow by doubling and are copied on their way out, which matters once they outnumber the input's columns.
    this.groupBytes = rowBytes(operator.schema) * (this.calls.length > 4 * this.context.schema.length ? 4 : 1);
    this.keyParts = operation.keys.map(() => []);
    this.grouper = new Grouper(expectedGroups);
    this.count = this.keyParts.length === 0 ? 1 : 0;
  }

  /**
   * `feed` aggregates batches of input rows. `spread` turns one into a partial without grouping, a row for each row.
   */
  compile(): {
    feed(batches: Batch[], allocator?: Allocator): void;
    spread(batch: Batch, allocator?: Allocator): Batch;
  } {
    const keysOf = compileColumns(this.operation.keys, this.context);
    const feeds = this.calls.map((call) => compileAggregateInput(call, this.context));
    return {
      feed: (batches, allocator) => {
        const rowSets = batches.map((batch) => rowSetOf(batch, allocator));
        const ids = rowSets.map((rowSet) => this.place(keysOf(rowSet), rowSet.length, allocator)[0].ids);
        this.accumulators.forEach((accumulator, index) =>
          rowSets.forEach((rowSet, at) =>
            accumulator.add(...feeds[index](rowSet, { ids: ids[at], count: this.count })),
          ),
        );
      },
      spread: (batch, allocator) => {
        const { length } = batch;
        const rowSet = rowSetOf(batch, allocator);
        const keys = keysOf(rowSet).map(compact);
        const each = { ids: rowRange(0, length, allocator), count: length };
        const states = accumulatorsFor(this.calls).flatMap((accumulator, index) => {
          const [values, groups] = feeds[index](rowSet, each);
          if (groups === each && accumulator.stateOfEach) return accumulator.stateOfEach(values);
          accumulator.add(values, groups);
          return accumulator.state(length);
        });
        return { length, columns: [...keys, ...states] };
      },
    };
  }

  /** Merges a partial of later rows, and returns those of its rows that start a new group. */
  merge({ length, columns }: Batch): Int32Array {
    return withArena((arena) => {
      let at = this.keyParts.length;
      const [groups, firsts] = this.place(columns.slice(0, at), length, arena);
      for (const accumulator of this.accumulators)
        accumulator.merge(columns.slice(at, (at += accumulator.stateWidth)), groups);
      return firsts;
    });
  }

  partial(): Batch {
    const states = this.accumulators.flatMap((accumulator) => accumulator.state(this.count));
    return { length: this.count, columns: [...this.keys(), ...states] };
  }

  result(): Batch {
    const columns = this.accumulators.map((accumulator, index) =>
      withErrorContext(this.calls[index], this.context.node, () => accumulator.result(this.count)),
    );
    return outputs(this.operation, this.context, this.keys(), { length: this.count, columns });
  }

  private keys(): Column[] {
    return this.operation.keys.map(({ expr }, index) => concatColumns(expr.type, this.keyParts[index]));
  }

  private place(keys: Column[], length: number, allocator?: Allocator): [groups: Groups, firsts: Int32Array] {
    const known = this.count;
    const ids = this.grouper.assign(keys, length, allocator);
    const groups = { ids, count: (this.count = this.grouper.count) };
    checkBudget(groups.count * this.groupBytes);
    const firsts = firstRows(groups, known);
    if (firsts.length > 0) {
      keys.forEach((key, index) =>
        this.keyParts[index].push(compact(firsts.length === length ? key : take(key, firsts))),
      );
    }
    return [groups, firsts];
  }
}

/** As `blockingAggregate`, for rows of partials. */
export function mergeGroups(operation: Aggregate, operator: Operator, partials: Batch, carried: Column[]): Batch {
  const table = new GroupTable(operation, operator, partials.length / 2);
  const firsts = table.merge(partials);
  return withFirsts(table.result(), carried, firsts);
}

const TRIAL_ROWS = 1 << 15;
const MOSTLY_NEW = 0.9;
/**
 * Past this many groups, the keys' table and the accumulators push each other out of the processor's cache. Batches then
 * wait until there are enough for each of those to be used many times in a row.
 */
const CACHED_GROUPS = 1 << 14;
const [WAITING_ROWS, WAITING_SHARE] = [1 << 18, 1 / 64];

/** If nearly every row is a new group, pre-aggregating gains nothing, so the task leaves the grouping to the merge. */
export function groupReducer(operation: Aggregate, operator: Operator): Reducer {
  const table = new GroupTable(operation, operator);
  const input = table.compile();
  const later: Batch[] = [];
  let rows = 0;
  let laterRows = 0;
  const waiting: Batch[] = [];
  const feedWaiting = (): void => {
    rows += rowCount(waiting);
    if (waiting.length > 0) withArena((arena) => input.feed(waiting.splice(0), arena));
  };
  const push = (batch: Batch, allocator?: Allocator): void => {
    if (rows >= TRIAL_ROWS && table.count > MOSTLY_NEW * rows) {
      checkBudget((table.count + (laterRows += batch.length)) * table.groupBytes);
      return void later.push(input.spread(batch, allocator));
    }
    if (rows < TRIAL_ROWS || table.count < CACHED_GROUPS) {
      input.feed([batch], allocator);
      rows += batch.length;
      return;
    }
    waiting.push(compactBatch(batch));
    if (rowCount(waiting) >= WAITING_ROWS || bytesOf(waiting) > shareOfBudget(WAITING_SHARE)) feedWaiting();
  };
  const finish = (): Batch[] => {
    feedWaiting();
    return [table.partial(), ...later];
  };
  return { acceptsArena: true, push, finish };
}
