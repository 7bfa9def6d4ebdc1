import { join } from "node:path";
import { type DataSet, folderOf, salesFiles } from "./data";
import workloads from "./workloads.json";

export interface Case {
  name: string;
  data: DataSet;
  code: string;
  sql: string;
  /** How many times as fast as DuckDB-Wasm on dropped files Floe aims to be. */
  target?: number;
  /** The query is run, then its filter is changed, and only the second run is timed. */
  isEdit?: boolean;
}

const filterGroup = workloads["filter-group"];

export const CASES: Case[] = [
  { name: "per-file", data: "sales", ...workloads["per-file"], target: 3.5 },
  { name: "filter-group", data: "sales", ...filterGroup, target: 3.5 },
  { name: "join", data: "sales", ...workloads.join, target: 3 },
  { name: "top-customers", data: "sales", ...workloads["top-customers"], target: 2.5 },
  { name: "load", data: "sales", ...workloads.load, target: 2.5 },
  { name: "sort", data: "sales", ...workloads.sort, target: 2 },
  { name: "one-file", data: "one-file", ...filterGroup, target: 3 },
  { name: "1000-files", data: "1000-files", ...filterGroup, target: 4 },
  { name: "edit", data: "sales", ...filterGroup, target: 1, isEdit: true },
  { name: "wide", data: "wide", ...filterGroup },
  { name: "quoted", data: "quoted", ...filterGroup },
  { name: "long-text", data: "long-text", ...filterGroup },
  {
    name: "semicolons",
    data: "semicolons",
    code: filterGroup.code.replace("try_parse_dates=True", 'try_parse_dates=True, separator=";", decimal_comma=True'),
    sql: filterGroup.sql.replace("$FILES", "$FILES, delim = ';', decimal_separator = ','"),
  },
];

/** The edit that the `edit` case makes, in code or in SQL. */
export const edited = (text: string) => text.replace("> 5", "> 7");

export function filesOf({ data, code }: Pick<Case, "data" | "code">): string[] {
  return [...salesFiles(data), ...(code.includes("products.csv") ? [join(folderOf(data), "products.csv")] : [])];
}
