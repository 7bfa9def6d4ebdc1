import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from "@codemirror/autocomplete";
import { bracketMatching, syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { printExpression } from "../../../code/print";
import { col } from "../../../plan/expr";
import { FUNCTIONS } from "../../../plan/functions";
import { SUMMARIES } from "../../../plan/step";
import { STEPS } from "../../../plan/steps";
import { type Field, shortTypeName } from "../../../table/types";
import { TYPE_CHOICES } from "../type-looks";

/** Something that can be called. `path` is as it is written: `pl.len`, `str.contains`, `sum`. */
export interface Callable {
  path: string;
  title: string;
  help: string;
  example: string;
  takesArguments: boolean;
}

function spelled(path: string, title: string, help: string, example: string): Callable {
  return { path, title, help, example, takesArguments: !example.includes(`${path}()`) };
}

/** The parts of an expression that are grammar, and so have no definition among the functions. */
const GRAMMAR = [
  spelled("pl.col", "Column", "The values of a column.", 'pl.col("price")'),
  spelled("pl.lit", "Fixed value", "The same value on every row.", 'pl.lit("north")'),
  spelled("pl.when", "If", "Chooses a value by a condition.", 'pl.when(pl.col("qty") > 9).then(1).otherwise(0)'),
  spelled("pl.all", "Every column", "Runs what follows once for each column.", "pl.all().sum()"),
  spelled("pl.exclude", "Every column but", "Every column except those named.", 'pl.exclude("id")'),
  spelled("then", "Then", "The value where the condition holds.", '.then(pl.lit("big"))'),
  spelled("when", "Or else if", "A further condition, for the rows left.", '.when(pl.col("qty") > 4)'),
  spelled("otherwise", "Otherwise", "The value where no condition holds.", '.otherwise(pl.lit("small"))'),
  spelled("alias", "Name", "Names the resulting column.", 'pl.len().alias("orders")'),
  spelled("over", "Within each group", "Works it out for each group apart.", 'pl.col("qty").sum().over("city")'),
  spelled("name.prefix", "Prefix", "Puts text before each column's name.", 'pl.all().name.prefix("old_")'),
  spelled("name.suffix", "Suffix", "Puts text after each column's name.", 'pl.all().sum().name.suffix("_sum")'),
];

export const EXPRESSION_CALLS: Callable[] = [
  ...GRAMMAR,
  ...Object.values(FUNCTIONS).flatMap(({ syntax, title, help, example, parameters }) =>
    "path" in syntax
      ? [
          {
            path: (syntax.form === "root" ? "pl." : "") + syntax.path,
            title,
            help,
            example,
            takesArguments: parameters.some((parameter) => !parameter.keywordOnly),
          },
        ]
      : [],
  ),
];

const FRAME_CALLS: Callable[] = [
  ...Object.values(STEPS).map(({ polars, title, help, example }) =>
    spelled(example.startsWith("pl.") ? `pl.${polars}` : polars, title, help, example),
  ),
  spelled("agg", "Summaries", "What to work out for each group.", '.group_by("city").agg(pl.len())'),
  spelled("bottom_k", "Bottom rows", "Keeps the rows with the smallest keys.", '.bottom_k(10, by="price")'),
  spelled("collect", "Run", "Runs the query.", ".collect()"),
  spelled("pl.collect_all", "Run each", "Runs one query a file.", "pl.collect_all(queries)"),
].filter(({ path }) => !SUMMARIES.some((summary) => summary === path));

function describe({ help, example }: Callable): HTMLElement {
  const box = document.createElement("div");
  const code = document.createElement("code");
  code.textContent = example;
  box.className = "completion-help";
  box.append(help, code);
  return box;
}

function callCompletion(callable: Callable, label: string): Completion {
  const template = callable.takesArguments ? `${label}(\${})\${}` : `${label}()`;
  return snippetCompletion(template, {
    label,
    boost: -label.length,
    detail: callable.title,
    info: () => describe(callable),
  });
}

/** While what is typed matches this, the open list is narrowed in place, and so can be picked from at any moment. */
const WORD = /^[\p{L}\p{N}_]*$/u;

function complete(context: CompletionContext, columns: Field[], isFormula: boolean): CompletionResult | null {
  const token = syntaxTree(context.state).resolveInner(context.pos, -1);
  const text = context.state.sliceDoc(token.from, token.to);
  if (token.name === "Comment") return null;
  if (token.name === "String") {
    const isClosed = text.length > 1 && text.endsWith(text[0]);
    if (!/^["']/.test(text) || (isClosed && context.pos === token.to)) return null;
    const options = columns.map(({ name, type }) => {
      const escaped = JSON.stringify(name).slice(1, -1);
      return {
        label: name,
        detail: shortTypeName(type),
        apply: text[0] === "'" ? escaped.replaceAll("'", "\\'") : escaped,
      };
    });
    return { from: token.from + 1, options, validFor: /^[^"']*$/ };
  }
  const word = context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*/u);
  const from = word?.from ?? context.pos;
  const before = context.state.sliceDoc(Math.max(0, from - 12), from);
  const calls = isFormula ? EXPRESSION_CALLS : [...FRAME_CALLS, ...EXPRESSION_CALLS];
  if (/\D\.$|[a-z]\d+\.$/i.test(before)) {
    const space = /\b(pl|str|dt|name)\.$/.exec(before)?.[0] ?? "";
    const inSpace = calls.filter(({ path }) => (space === "" ? !path.startsWith("pl.") : path.startsWith(space)));
    const types = space === "pl." ? TYPE_CHOICES.map(({ value, label }) => ({ label: value, detail: label })) : [];
    return {
      from,
      validFor: WORD,
      options: [...inSpace.map((call) => callCompletion(call, call.path.slice(space.length))), ...types],
    };
  }
  if (!context.explicit && (!word || !isFormula || /\d$/.test(before))) return null;
  const named = columns.map(({ name, type }) => ({
    label: name,
    detail: shortTypeName(type),
    apply: printExpression(col(name)),
    boost: 1,
  }));
  const roots = calls.filter(({ path }) => path.startsWith("pl.")).map((call) => callCompletion(call, call.path));
  return { from, validFor: WORD, options: [...named, ...roots] };
}

/** Completion of columns and functions, and brackets that close themselves. A formula has no steps to offer. */
export function completion(columns: () => Field[], isFormula: boolean): Extension {
  return [
    autocompletion({ override: [(context) => complete(context, columns(), isFormula)], icons: false }),
    closeBrackets(),
    bracketMatching(),
    keymap.of([...closeBracketsKeymap, { key: "Tab", run: acceptCompletion }]),
  ];
}
