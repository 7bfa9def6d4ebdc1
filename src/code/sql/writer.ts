import type { Plan } from "../../plan/plan";
import { problemOf, QueryError } from "../../plan/problem";
import type { NodeId } from "../../plan/query";
import type { Step } from "../../plan/step";
import { subjectOf } from "../write/names";
import { selectList } from "./block";
import { present } from "./dialect";
import type { Names } from "./names";
import { findOrderNeeds } from "./order";
import type { Draft, Relation, StepContext } from "./relation";
import type { Reader, Scan } from "./scan/reader";
import { readsInOneGo, writeScan } from "./scan/scan";
import { writeAggregate } from "./steps/aggregate";
import { writeExplode } from "./steps/explode";
import { writeJoin } from "./steps/join";
import * as rows from "./steps/rows";
import { branchesOf, shapeFinder, writeUnion } from "./steps/union";
import { listed, nested, orderBy, refusal } from "./syntax";
import { wrap } from "./wrap";

export interface WriterSetting {
  names: Names;
  reader: Reader;
  steps: Map<NodeId, Step>;
  scans: Map<NodeId, Scan>;
}

/** The ORDER BY is separate, because a Spark job can leave it out. It is empty if none is needed. */
export interface WrittenQuery {
  statement: string;
  order: string;
  /** The result's columns, if the statement calls some otherwise. */
  realNames: string[] | null;
}

function withErrorContext<Result>({ origins }: Plan, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    throw error instanceof QueryError ? new QueryError(problemOf(error, origins[0])) : error;
  }
}

function stemOf(step: Step | undefined): string {
  if (step === undefined) return "by_file";
  return step.kind === "scan" ? subjectOf(step) : step.kind.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** One statement, with a named table for each step. */
export function writeQuery(root: Plan, { names, reader, steps, scans }: WriterSetting): WrittenQuery {
  const { dialect } = names;
  const scanOf = ({ origins: [node] }: Plan): Scan => {
    const scan = scans.get(node);
    if (scan === undefined) throw new TypeError("A scan has no report on its files.");
    return scan;
  };
  const shapeOf = shapeFinder((plan) => scanOf(plan).step.mode === "perFile");
  const { ordered, sortsResult } = findOrderNeeds(root, (plan) => readsInOneGo(scanOf(plan), reader));

  const tables: string[] = [];
  const define = (stem: string, statement: string): string => {
    const name = `${stem}_${tables.length + 1}`;
    tables.push(`${name} AS ${nested(statement)}`);
    return name;
  };

  /** `plans` are one plan, or in per-file mode the like plans of several files. */
  const draftOf = (plans: Plan[], context: StepContext): Draft | Relation => {
    const [plan] = plans;
    const { operation } = plan;
    const inputAt = (index: number): Relation =>
      relationOf(shapeOf(plan.inputs[index]) ? plans.map(({ inputs }) => inputs[index]) : [plan.inputs[index]]);
    switch (operation.kind) {
      case "scan": {
        const paths = plans.flatMap((one) => (one.operation.kind === "scan" ? one.operation.paths : []));
        return writeScan(scanOf(plan), paths, reader, context, (statement) => define("files", statement));
      }
      case "table":
        return rows.writeTable(operation, context);
      case "filter":
        return rows.writeFilter(operation, inputAt(0), context);
      case "select":
      case "withColumns":
        return rows.writeColumns(operation.exprs, inputAt(0), context);
      case "aggregate":
        return writeAggregate(operation, inputAt(0), context);
      case "sort":
        return rows.writeSort(operation, inputAt(0), context);
      case "slice":
        return rows.writeSlice(operation.offset, operation.length, inputAt(0), context);
      case "unique":
        return rows.writeUnique(operation, inputAt(0), context);
      case "reverse":
        return rows.writeReverse(inputAt(0), context);
      case "rowIndex":
        return rows.writeRowIndex(operation, inputAt(0), context);
      case "unpivot":
        return rows.writeUnpivot(operation, inputAt(0), context);
      case "explode":
        return writeExplode(operation, inputAt(0), context);
      case "join":
        return writeJoin(operation, [inputAt(0), inputAt(1)], context);
      case "union": {
        const branches = branchesOf(plan, shapeOf);
        const inputs = branches.map((branch) => relationOf(branch.plans));
        return writeUnion(branches, inputs, context);
      }
      case "cache":
        return inputAt(0);
    }
  };

  const written = new Map<Plan, { plans: Plan[]; relation: Relation }[]>();
  const relationOf = (plans: Plan[]): Relation => {
    const [plan] = plans;
    const earlier = written.get(plan) ?? [];
    const known = earlier.find(
      (other) => other.plans.length === plans.length && other.plans.every((one, at) => one === plans[at]),
    );
    if (known) return known.relation;
    const isOrdered = plans.some((one) => ordered.has(one));
    const draft = withErrorContext(plan, () => draftOf(plans, { plan, names, isOrdered }));
    const from = "from" in draft ? draft.from : define(stemOf(steps.get(plan.origins[0])), draft.text);
    const relation = { from, columns: draft.columns, order: draft.order, files: draft.files, schema: plan.schema };
    written.set(plan, [...earlier, { plans, relation }]);
    return relation;
  };

  const result = relationOf([root]);
  if (root.schema.length === 0) throw refusal("the result has no columns, and SQL has no such table");
  if (root.schema.some(({ name }) => name === "" || name.includes("\0")))
    throw refusal("a column of the result has no name, or a zero byte in it; rename it");
  const variable = root.schema.find(({ name }) => name.includes("${"));
  if (variable && dialect.target === "spark")
    throw refusal(`Hadoop would fill in the column name ${variable.name} from its settings; rename it`);
  // Spark's script names the columns itself, since not every name can stand in its SQL.
  const titles = root.schema.map(({ name }) => (dialect.target === "spark" ? names.spelling(name) : name));
  const list = selectList(
    root.schema.map(({ name, type }, at) => [
      dialect.identifier(titles[at]),
      present(names.column(name), type, dialect),
    ]),
  );
  // In an ORDER BY a bare name would first mean a column of the result.
  const isShadowed = titles.some((title) => title.startsWith("_"));
  const order = result.order.map((key) => (isShadowed ? { ...key, sql: `${result.from}.${key.sql}` } : key));
  return {
    statement: wrap(`WITH ${tables.join(",\n")}\n${listed("SELECT", list)}\nFROM ${result.from}`),
    order: sortsResult ? orderBy(order) : "",
    realNames: root.schema.some(({ name }, at) => name !== titles[at]) ? root.schema.map(({ name }) => name) : null,
  };
}
