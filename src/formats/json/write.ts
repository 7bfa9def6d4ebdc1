import { rowsOf } from "../../table/batch";
import { formatDate, formatDatetime, formatFloat } from "../../table/format";
import { type DataType, describeSchema, type Value } from "../../table/types";
import { CELLS_PER_PIECE, type NamedResult } from "../named-table";

/** What JSON cannot hold exactly is text. */
export function jsonValue(value: Value, type: DataType): null | boolean | number | string {
  if (typeof value !== "number" && typeof value !== "bigint") return value;
  if (type.kind === "Date") return formatDate(Number(value));
  if (type.kind === "Datetime") return formatDatetime(value);
  if (typeof value === "bigint") return value === 2n ** 53n || value === -(2n ** 53n) ? Number(value) : String(value);
  return Number.isFinite(value) ? value : formatFloat(value);
}

export async function* jsonText(results: NamedResult[]): AsyncGenerator<string> {
  yield "[";
  for (const [index, { name, result }] of results.entries()) {
    const schema = result.ok ? result.value.schema : [];
    const head = result.ok
      ? { name, columns: describeSchema(schema) }
      : { name, error: result.problem.message, columns: [] };
    yield `${index > 0 ? "," : ""}${JSON.stringify(head).slice(0, -1)},"rows":[`;
    let separator = "";
    for await (const batch of result.ok ? result.value.stream(CELLS_PER_PIECE) : []) {
      const rows = rowsOf(batch).map((row) => row.map((value, column) => jsonValue(value, schema[column].type)));
      yield separator + JSON.stringify(rows).slice(1, -1);
      separator = ",";
    }
    yield "]}";
  }
  yield "]\n";
}
