import { pythonBoolean, pythonValue, quote } from "../../../src/code/write/literals";
import { FUNCTIONS } from "../../../src/plan/functions";
import type { FunctionDefinition, Parameter } from "../../../src/plan/functions/definition";
import { STEPS } from "../../../src/plan/steps";

// The tables of docs/reference.md that follow from the definitions.

export const REFERENCE = new URL("../../../docs/reference.md", import.meta.url);

const HEADINGS: Record<FunctionDefinition["category"], string> = {
  operator: "Operators",
  general: "General",
  number: "Numbers",
  aggregate: "Aggregates",
  window: "Windows",
  text: "Text",
  date: "Dates and times",
};

const code = (text: string) => `\`${text}\``;

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

function writeParameter(parameter: Exclude<Parameter, { kind: "fixed" }>): string {
  const { name } = parameter;
  if (parameter.kind === "expression") {
    return parameter.variadic ? `*${name}` : parameter.default ? `${name}=${pythonValue(parameter.default)}` : name;
  }
  const usual = parameter.default;
  if (usual === undefined) return name;
  if (typeof usual === "boolean") return `${name}=${pythonBoolean(usual)}`;
  return `${name}=${typeof usual === "string" ? quote(usual) : typeof usual === "number" ? usual : "None"}`;
}

function functionRow({ syntax, parameters, help, example }: FunctionDefinition): string[] {
  const free = parameters.filter((parameter) => parameter.kind !== "fixed");
  const name =
    "symbol" in syntax
      ? syntax.symbol
      : `${syntax.form === "root" ? "pl." : ""}${syntax.path}(${free.map(writeParameter).join(", ")})`;
  const notes = parameters.flatMap((parameter) => {
    if (parameter.kind === "fixed") return [`Only ${code(`${parameter.name}=${parameter.only}`)}.`];
    return "choices" in parameter && parameter.choices
      ? [`${code(parameter.name)}: ${parameter.choices.join(", ")}.`]
      : [];
  });
  return [code(name), [help, ...notes].join(" "), code(example)];
}

const SECTIONS: Record<string, string> = {
  steps: table(
    ["In the page", "Polars", "Does", "Example"],
    Object.values(STEPS).map(({ title, polars, help, example }) => [title, code(polars), help, code(example)]),
  ),
  functions: Object.entries(HEADINGS)
    .map(([category, heading]) => {
      const rows = Object.values(FUNCTIONS).filter((definition) => definition.category === category);
      return `### ${heading}\n\n${table(["Name", "Does", "Example"], rows.map(functionRow))}`;
    })
    .join("\n\n"),
};

/** The page with each generated part made anew. */
export function regenerate(page: string): string {
  return page.replace(
    /(<!-- generated (\w+).*-->)[^]*?(<!-- end -->)/g,
    (_, start, name, end) => `${start}\n\n${SECTIONS[name]}\n\n${end}`,
  );
}
