import { rowsOf } from "../../table/batch";
import { jsonValue } from "../../table/format";
import { describeSchema } from "../../table/types";
import { CELLS_PER_PIECE, type NamedResult } from "../named-table";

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
