import type { Literal } from "../../plan/expr";
import { literalType, mergeTypes } from "../../plan/literal";
import { type DataType, FLOAT64, includesType, NULL, type TypeName, typeName, typeNamed } from "../../table/types";
import { fail, shorten, spanning } from "../python/errors";
import { Arguments, type Invocation } from "./arguments";
import { directiveKeywords } from "./frames";
import type { Graph } from "./graph";
import { asDataType, asEntries, asLiteral, asText, expected, type Frame, type Value } from "./value";

/** A dict of names and types, or a list of such pairs. */
export function asSchema(value: Value): Map<string, TypeName> {
  const pairs =
    value.kind === "list"
      ? value.items.map((pair) =>
          pair.kind === "list" && pair.items.length === 2 ? pair.items : expected(value, "a dict of names and types"),
        )
      : asEntries(value);
  return new Map(pairs.map(([name, type]) => [asText(name), asDataType(type)]));
}

/** The literal as a value of the type, if Polars would take it for one. */
function fit(literal: Literal, type: DataType): Literal | undefined {
  if (literal.type === "List" && type.kind === "List") {
    const items = literal.items.map((item) => fit(item, type.inner));
    return items.every((item) => item !== undefined) ? { type: "List", items } : undefined;
  }
  if (literal.type === type.kind || literal.type === "Null") return literal;
  if (literal.type === "Int64" && type.kind === "Float64") return { type: type.kind, value: Number(literal.value) };
  if (literal.type === "Date" && type.kind === "Datetime")
    return { type: type.kind, value: `${literal.value}T00:00:00` };
  return undefined;
}

function fitted(value: Value, type: DataType): Literal {
  const literal = asLiteral(value);
  const found = fit(literal, type);
  if (found) return found;
  const own = typeName(literalType(literal) ?? NULL);
  return fail(
    value,
    `This column holds ${typeName(type)}, and this value is ${own}. Give a column values of one type.`,
  );
}

/** The type of the first value that has one. A list's items may be the first to say what it is a list of. */
function typeOf(values: Value[]): DataType {
  const types = values.map((value) => literalType(asLiteral(value)) ?? NULL);
  const first = types.reduce((known, type) => mergeTypes(known, type) ?? known, NULL);
  return first.kind === "Int64" && includesType(types, FLOAT64) ? FLOAT64 : first;
}

/** `pl.DataFrame` and `pl.LazyFrame`. With no arguments at all it is a socket with no wire. */
export function typedTable(invocation: Invocation, graph: Graph): Frame {
  const signature = "data schema * schema_overrides strict orient infer_schema_length nan_to_null height";
  const given = new Arguments(invocation, signature, directiveKeywords(graph, invocation, ["off"]));
  given.only("orient", ["None", '"col"'], "Give a dict of lists.");
  given.only("height", ["None"]);
  given.only("nan_to_null", ["False"], "Follow it with fill_nan(None).");
  const schema = given.optional("schema", asSchema);
  const data = given.optional("data", (value) =>
    value.kind === "dict" ? value.entries : expected(value, 'a dict of lists, such as {"a": [1, 2]},'),
  );
  if (!data && !schema)
    return { kind: "frame", ...spanning(invocation.span), node: null, perFile: false, isFresh: true };
  const lists = new Map(data?.map(([name, values]) => [asText(name), values]));
  const names = [...(schema ?? lists).keys()];
  if (data && (names.length !== lists.size || names.some((name) => !lists.has(name)))) {
    fail(given.need("schema"), "schema must name the same columns as the data.");
  }
  const overrides = given.optional("schema_overrides", asSchema);
  const height =
    data?.flatMap(([, values]) => (values.kind === "list" ? [values.items.length] : []))[0] ?? (data ? 1 : 0);
  const columns = names.map((name) => {
    const found = lists.get(name);
    graph.spend(height, invocation.span);
    const values = found?.kind === "list" ? found.items : found ? Array.from({ length: height }, () => found) : [];
    if (found && values.length !== height) {
      fail(found, `Column ${shorten(name)} has ${values.length} values, and the first column has ${height}.`);
    }
    const chosen = overrides?.get(name) ?? schema?.get(name);
    const type = chosen ? typeNamed(chosen) : typeOf(values);
    return { name, type: typeName(type), values: values.map((value) => fitted(value, type)) };
  });
  return graph.add({ kind: "table", columns }, [], invocation.span, given.flag("off", false));
}
