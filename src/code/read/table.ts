import type { Literal } from "../../plan/expr";
import type { TypeName } from "../../table/types";
import { fail, shorten } from "../python/fault";
import { Arguments, type Invocation } from "./arguments";
import { asideKeywords } from "./frames";
import type { Graph } from "./graph";
import { asDataType, asEntries, asLiteral, asText, expected, type Frame, spanning, type Value } from "./value";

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

function fitted(value: Value, type: TypeName): Literal {
  const literal = asLiteral(value);
  if (literal.type === type || literal.type === "Null") return literal;
  if (literal.type === "Int64" && type === "Float64") return { type, value: Number(literal.value) };
  if (literal.type === "Date" && type === "Datetime") return { type, value: `${literal.value}T00:00:00` };
  return fail(value, `This column holds ${type}, and this value is ${literal.type}. Give a column values of one type.`);
}

function typeOf(values: Value[]): TypeName {
  const types = values.map((value) => asLiteral(value).type).filter((type) => type !== "Null");
  return types[0] === "Int64" && types.includes("Float64") ? "Float64" : (types[0] ?? "Null");
}

/** `pl.DataFrame` and `pl.LazyFrame`. With no arguments at all it is a socket with no wire. */
export function typedTable(graph: Graph, invocation: Invocation): Frame {
  const signature = "data schema * schema_overrides strict orient infer_schema_length nan_to_null height";
  const given = new Arguments(invocation, signature, asideKeywords(graph, invocation, ["off"]));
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
    const type = overrides?.get(name) ?? schema?.get(name) ?? typeOf(values);
    return { name, type, values: values.map((value) => fitted(value, type)) };
  });
  return graph.add({ kind: "table", columns }, [], invocation.span, given.flag("off", false));
}
