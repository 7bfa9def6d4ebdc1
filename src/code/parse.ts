import type { Expr } from "../plan/expr";
import type { NodeId, Query } from "../plan/query";
import { type CodeError, ParseError, fail, locate, type Span } from "./python/errors";
import { prepare } from "./python/prepare";
import { readStatements } from "./python/statements";
import { asExpr } from "./read/columns";
import { Environment } from "./read/environment";
import { asFrame } from "./read/frames";
import { FORMULA_NAMES, PRELUDE } from "./read/globals";
import { Graph } from "./read/graph";
import { Interpreter } from "./read/interpreter";
import { oneOrMany, type Value } from "./read/value";

export type { CodeError, Span };

type Failure = { ok: false; error: CodeError };
export type ParsedProgram = { ok: true; query: Query; spans: Map<NodeId, Span> } | Failure;
export type ParsedExpression = { ok: true; expr: Expr } | Failure;

function attempt<Result>(text: string, read: () => Result): Result | Failure {
  try {
    return read();
  } catch (error) {
    if (error instanceof ParseError) return { ok: false, error: locate(error, text) };
    // The engine's own limits on stack depth and text length, where they are lower than ours.
    if (!(error instanceof RangeError)) throw error;
    return {
      ok: false,
      error: locate(new ParseError({ from: 0, to: 1 }, "This code is too large or too deeply nested."), text),
    };
  }
}

function outputOf(result: Value): NodeId | null {
  const [frame, second] = oneOrMany(result).map(asFrame);
  if (second)
    fail(result, "Floe shows one result, or one for each file. Stack these with pl.concat, or print one of them.");
  if (frame.fileColumn !== undefined) {
    fail(frame, 'To have the file\'s name as a column here, give the scan include_file_paths="file".');
  }
  return frame.node;
}

/** Polars code as a query. `spans` says where each node was written. */
export function parseProgram(text: string): ParsedProgram {
  return attempt(text, () => {
    const prepared = prepare(text);
    const statements = readStatements(prepared);
    const graph = new Graph(prepared.directives);
    const interpreter = new Interpreter(graph, new Environment(PRELUDE, false));
    interpreter.run(statements);
    const last = statements.findLast(({ kind }) => kind !== "import");
    if (last && !interpreter.result) fail(last, 'This code gives no table. Start from pl.scan_csv("name.csv").');
    const output = interpreter.result && outputOf(interpreter.result);
    return { ok: true, query: { nodes: [...graph.nodes.values()], output }, spans: graph.spans };
  });
}

const FORMULA_PRELUDE = [...PRELUDE, ...FORMULA_NAMES.map((name): [string, string] => [name, `polars.${name}`])];

/** One expression, over any number of lines. `pl.` is optional, and bare text is a value, not a column. */
export function parseExpression(text: string): ParsedExpression {
  return attempt(text, () => {
    if (text.trim() === "") fail({ from: 0, to: 0 }, 'Type a formula, such as col("price") * 2.');
    const prepared = prepare(text);
    // With nothing but blanks between its lines, it reads as if it stood in brackets.
    const forGrammar = prepared.forGrammar.replace(/#.*|\\?[\r\n]/g, (gap) => " ".repeat(gap.length));
    const [statement, second] = readStatements({
      ...prepared,
      forGrammar: forGrammar.replace(/^\s+/, (gap) => "\n".repeat(gap.length)),
    });
    if (statement?.kind !== "term" || second) {
      const hint = statement?.kind === "assign" ? " To compare, write ==." : "";
      fail(second ?? statement ?? { from: 0, to: 0 }, `A formula is a single expression.${hint}`);
    }
    // In a formula `date(2024, 1, 31)` and `time(9, 30)` are Python's, so that they are plain values.
    const environment = new Environment(
      [...FORMULA_PRELUDE, ["date", "datetime.date"], ["time", "datetime.time"]],
      true,
    );
    return { ok: true, expr: asExpr(new Interpreter(new Graph([]), environment).evaluate(statement.value), "literal") };
  });
}
