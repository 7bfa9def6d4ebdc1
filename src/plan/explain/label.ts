import type { Schema } from "../../table/types";
import {
  aggregateLabel,
  explodeLabel,
  joinLabel,
  listLabel,
  quoted,
  scanTitle,
  sliceLabel,
  unpivotLabel,
} from "../labels";
import type { Plan, ScanOperation } from "../plan";
import { boundLabel, unbind, unbindNamed } from "./unbind";

const MAX_NAMES = 4;

export function namesLabel(schema: Schema): string {
  const more = schema.length > MAX_NAMES ? [`... ${schema.length - MAX_NAMES} other columns`] : [];
  return `[${[...schema.slice(0, MAX_NAMES).map(({ name }) => quoted(name)), ...more].join(", ")}]`;
}

/** Such as `3/9`, with `*` for all. */
export function columnsRead({ columns, table }: ScanOperation): string {
  return `${columns.length === table.schema.length ? "*" : columns.length}/${table.schema.length}`;
}

/** The text of a node's box in `show_graph`. */
export function planLabel({ operation, inputs, schema }: Plan): string {
  const widths = `π ${schema.length}/${inputs.at(0)?.schema.length}`;
  switch (operation.kind) {
    case "scan": {
      const filter = operation.predicate === null ? "" : `\nσ ${boundLabel(operation.predicate)}`;
      return `${scanTitle(operation.table.format, operation.paths)}\nπ ${columnsRead(operation)};${filter}`;
    }
    case "table":
      return `TABLE\nπ */${schema.length}`;
    case "filter":
      return `FILTER BY ${boundLabel(operation.predicate)}`;
    case "select":
      return operation.simple ? `simple ${widths}\n${namesLabel(schema)}` : widths;
    case "withColumns":
      return `WITH COLUMNS ${listLabel(operation.exprs.map(unbindNamed))}`;
    case "aggregate":
      if (operation.keys.length === 0) return widths;
      return aggregateLabel(operation.keys.map(unbindNamed), operation.aggregates.map(unbindNamed));
    case "sort":
      return `SORT BY ${listLabel(operation.keys.map(({ expr }) => unbind(expr)))}${operation.limit === null ? "" : `\ntop ${operation.limit}`}`;
    case "slice":
      return sliceLabel(operation.offset, operation.length);
    case "unique":
      return `DISTINCT BY ${operation.subset.join(", ")}`;
    case "reverse":
      return "REVERSE";
    case "rowIndex":
      return `ROW INDEX name: ${operation.name}, offset: ${operation.offset}`;
    case "unpivot": {
      const [variable, value] = schema.slice(-2);
      return unpivotLabel(operation.on, operation.index, variable.name, value.name);
    }
    case "explode":
      return explodeLabel(operation);
    case "join": {
      const keys = operation.keys.map(({ left, right }) => ({ left: unbind(left), right: unbind(right) }));
      return joinLabel(operation.how, keys);
    }
    case "union":
      return "UNION";
    case "cache":
      return "CACHE";
  }
}
