import { type Expr, type Literal, MAX_EXPRESSION_DEPTH, operandsOf } from "../../plan/expr";
import { MAX_NODES, type NodeId, type QueryNode } from "../../plan/query";
import type { Step } from "../../plan/step";
import { isIncomplete } from "../../plan/steps";
import { foldIntoScan } from "../fold";
import { fail, type Span, spanning } from "../python/errors";
import type { Directive } from "../python/prepare";
import { stepExpressions } from "../step-traits";
import { countNestedItems, type Frame, type Value } from "./value";

const MAX_EXPRESSION_SIZE = 100_000;
const MAX_WORK = 1_500_000;

const measures = new WeakMap<Expr, { depth: number; size: number }>();

function extraSize(literal: Literal): number {
  if (literal.type === "List") return literal.items.reduce((size, item) => size + 1 + extraSize(item), 0);
  return literal.type === "String" ? literal.value.length >> 8 : 0;
}

/** Counts shared parts once for each use, as whatever walks the expression later will. */
export function measure(expr: Expr, at: Span): { depth: number; size: number } {
  const known = measures.get(expr);
  if (known) return known;
  const found = { depth: 1, size: 1 };
  for (const operand of operandsOf(expr)) {
    const { depth, size } = measure(operand, at);
    found.depth = Math.max(found.depth, depth + 1);
    found.size += size;
  }
  if (expr.kind === "when") found.depth += expr.branches.length - 1;
  if (expr.kind === "columns") found.size += expr.names.length;
  if (expr.kind === "literal") found.size += extraSize(expr.literal);
  if (expr.kind === "call") {
    for (const option of Object.values(expr.options)) found.size += Array.isArray(option) ? option.length >> 3 : 0;
  }
  if (found.depth > MAX_EXPRESSION_DEPTH) {
    fail(at, `This expression is more than ${MAX_EXPRESSION_DEPTH} deep. Split it over several with_columns steps.`);
  }
  if (found.size > MAX_EXPRESSION_SIZE) {
    fail(at, "This expression is too large once its names are written out. Split it over several with_columns steps.");
  }
  measures.set(expr, found);
  return found;
}

/** The nodes that a program has made so far, and the limits on making more. */
export class Graph {
  readonly nodes = new Map<NodeId, QueryNode>();
  readonly spans = new Map<NodeId, Span>();
  /** True while the body of a loop over files is read. */
  inFileLoop = false;
  private work = 0;

  constructor(private readonly directives: Directive[]) {}

  spend(amount: number, at: Span): void {
    this.work += amount;
    if (this.work > MAX_WORK) fail(at, "This code grows too large once its names and loops are written out.");
  }

  /** Pays for reading a value that is given to a function or an operator. */
  spendOn(value: Value, at: Span): void {
    const size = value.kind === "list" ? value.items.length : value.kind === "dict" ? value.entries.length : 1;
    this.spend(size + countNestedItems(value, MAX_WORK), at);
  }

  directiveAt({ from }: Span): Directive | undefined {
    return this.directives.find((directive) => directive.from <= from && from < directive.to);
  }

  add(step: Step, inputs: Frame[], at: Span, isOff = false): Frame {
    const directive = this.directiveAt(at);
    // Python skips a comment, so a step in one must have no effect in Floe either.
    const disabled = isOff || (directive !== undefined && (directive.isOff || !isIncomplete(step)));
    const labelled = inputs.find((input) => input.fileColumn !== undefined);
    if (labelled && step.kind !== "concat") {
      fail(at, 'To use the file\'s name in later steps, give the scan include_file_paths="file".');
    }
    if (this.nodes.size === MAX_NODES) fail(at, "A query can have 1,000 steps, and this is one more.");
    for (const expr of stepExpressions(step)) this.spend(measure(expr, at).size, at);
    const id = `n${this.nodes.size + 1}`;
    this.nodes.set(id, { id, step, inputs: inputs.map(({ node }) => node), ...(disabled && { disabled }) });
    this.spans.set(id, spanning(at));
    const stacks = step.kind === "concat" && !disabled;
    const perFile = step.kind === "scan" ? step.mode === "perFile" : !stacks && inputs.some((input) => input.perFile);
    return { kind: "frame", ...spanning(at), node: id, perFile, isFresh: true };
  }

  /** Adds a step of one input, or folds it into the scan that it is chained to. */
  extend(input: Frame, step: Step, at: Span): Frame {
    const scan = this.directiveAt(at) ? undefined : this.freshScan(input);
    const folded = scan?.step.kind === "scan" ? foldIntoScan(scan.step, step) : null;
    if (!scan || !folded) return this.add(step, [input], at);
    scan.step = folded;
    return input;
  }

  /** The scan that a frame comes straight from, which may still be changed. */
  freshScan({ node, isFresh }: Frame): QueryNode | undefined {
    const found = isFresh && node !== null ? this.nodes.get(node) : undefined;
    return found?.step.kind === "scan" ? found : undefined;
  }
}
