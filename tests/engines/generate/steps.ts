import { quote } from "../../../src/code/write/literals";
import type { Kind } from "./data";
import { type Columns, Expressions, KINDS, RARE_KINDS } from "./expressions";
import type { Random } from "./random";
import { VALUES } from "./templates";

/** A query being written. */
export interface Draft {
  random: Random;
  columns: Columns;
  isPerFile: boolean;
  /** A name for a new column, noted as being of this kind. */
  fresh(kind: Kind): string;
  /** Notes that every float that this step gives is `Rough`. */
  roughen(): void;
}

/** Code in which `$` is the frame so far, or null if the step does not fit the columns. */
type StepWriter = (draft: Draft, write: Expressions) => string | null;

const list = (names: string[]) => `[${names.map(quote).join(", ")}]`;
const times = (count: number, make: () => string) => Array.from({ length: count }, make);
const all = ({ columns }: Draft) => [...columns.keys()];
const isExact = (draft: Draft, write: Expressions) => write.exactNames().length === draft.columns.size;

const RARE_SHARE = 0.02;

function named(draft: Draft, make: (kind: Kind) => string, low: number, high: number): string {
  return times(draft.random.int(low, high), () => {
    const kind = draft.random.pick(draft.random.chance(RARE_SHARE) ? RARE_KINDS : KINDS);
    return `${make(kind)}.alias(${quote(draft.fresh(kind))})`;
  }).join(", ");
}

function flags(random: Random, name: string, count: number): string {
  return random.pick(["", `, ${name}=True`, `, ${name}=[${times(count, () => "«True¦False»").join(", ")}]`]);
}

function keys({ random }: Draft, write: Expressions): string[] {
  return [...new Set(times(random.int(1, 3), () => write.key()))];
}

function groupKeys(draft: Draft, write: Expressions): string {
  const { random } = draft;
  const coarse = write.exactNames().filter((name) => /^(k|g|ok|x|día)$/.test(name));
  const names = random.some(coarse.length > 0 && random.chance(0.7) ? coarse : write.exactNames(), 1, 2).map(quote);
  const kind = random.pick<Kind>(["Int", "Bool", "Text", "Date"]);
  if (names.length === 0 || random.chance(0.2))
    names.push(`${write.rowWise(kind, 1)}.alias(${quote(draft.fresh(kind))})`);
  return names.join(", ");
}

function join(draft: Draft, write: Expressions): string | null {
  const { random } = draft;
  const suffix = `suffix=${quote(`_${draft.fresh("Int")}`)}`;
  if (random.chance(0.1)) return `$.head(6).join(lookup.head(«0¦2¦3»), how="cross", ${suffix})`;
  const partners: [Kind, string][] = [
    ["Text", "k"],
    ["Int", "g"],
    ["Int", "n"],
    ["Float", "rate"],
    ["Date", "since"],
  ];
  const fitting = partners.filter(([kind]) => write.namesOf(kind).length > 0);
  const likely = fitting.filter(([kind, name]) => draft.columns.get(name) === kind);
  const pairs = random.some(likely.length > 0 && random.chance(0.7) ? likely : fitting, 1, random.chance(0.8) ? 1 : 2);
  const lefts = pairs.map(([kind, name]) =>
    draft.columns.get(name) === kind ? name : random.pick(write.namesOf(kind)),
  );
  if (pairs.length === 0 || new Set(lefts).size < lefts.length) return null;
  const rights = list(pairs.map(([, name]) => name));
  const how = `how="«inner¦left¦left¦right¦full¦semi¦anti»"«¦¦, nulls_equal=True», ${suffix}`;
  if (random.chance(0.1))
    return `$.join(lookup, left_on=${write.rowWise("Int", 1)} % 4, right_on=pl.col("n") // 2, ${how})`;
  const on = `left_on=${list(lefts)}, right_on=${rights}`;
  if (random.chance(0.1))
    return `$.join(lookup.unique(${rights}), ${on}, how="«inner¦left¦full»", validate="m:1", ${suffix})`;
  return `$.join(lookup, ${on}, ${how}«¦¦, coalesce=True¦, coalesce=False»)`;
}

function pivot(draft: Draft, write: Expressions, onColumns: boolean): string | null {
  const { random } = draft;
  const [on] = random.some(onColumns ? write.namesOf("Text") : write.namesOf("Text", "Int", "Bool", "Date"), 1, 1);
  const values = random.some(
    write.namesOf("Int", "Float").filter((name) => name !== on),
    1,
    2,
  );
  const index = random.some(
    write.exactNames().filter((name) => name !== on && !values.includes(name)),
    1,
    2,
  );
  if (on === undefined || values.length === 0 || index.length === 0) return null;
  draft.roughen();
  const columns = onColumns ? ', on_columns=["a", "é", "none"]' : "«¦, sort_columns=True»";
  const rest = `${quote(on)}${columns}, index=${list(index)}, values=${list(values)}«¦, separator="/"»`;
  if (random.chance(0.15)) return `$.unique(${list([on, ...index])}).collect().pivot(${rest}).lazy()`;
  return `$.collect().pivot(${rest}, aggregate_function="«first¦last¦sum¦min¦max¦mean¦median¦len»").lazy()`;
}

/** Its columns come from the data, so no step can be written after it. */
export const openPivot: StepWriter = (draft, write) => pivot(draft, write, false);

const withColumns: StepWriter = (draft, write) => `$.with_columns(${named(draft, (kind) => write.any(kind), 1, 4)})`;

const groupBy: StepWriter = (draft, write) =>
  `$.group_by(${groupKeys(draft, write)}).agg(${named(draft, (kind) => write.aggregate(kind), 1, 5)})`;

const filter: StepWriter = ({ random }, write) => {
  const condition = random.chance(0.8) ? write.rowWise("Bool", random.int(1, 2)) : write.any("Bool");
  // Most conditions are widened, so that a chain of filters still leaves rows.
  return `$.filter(${condition}${random.chance(0.8) ? ` | ${write.rowWise("Bool", 1)}.fill_null(True)` : ""})`;
};

export const STEP_WRITERS: StepWriter[] = [
  ...Array.from({ length: 9 }, () => withColumns),
  ...Array.from({ length: 3 }, () => groupBy),
  ...Array.from({ length: 3 }, () => filter),
  join,
  join,
  join,
  (draft, write) =>
    `$.select(*${list(draft.random.some(all(draft), 3, 7))}, ${named(draft, (kind) => write.any(kind), 1, 3)})`,
  (draft, write) => `$.select(${named(draft, (kind) => write.aggregate(kind), 2, 5)})`,
  (draft, write) =>
    `$.with_columns(${named(draft, (kind) => (draft.random.chance(0.5) ? write.aggregate(kind) : `pl.lit(${draft.random.pick(VALUES[kind])})`), 1, 2)})`,
  (draft, write) => {
    const names = draft.random.some(write.namesOf("Int", "Float"), 2, 3);
    const affix = `name.«prefix¦suffix»(${quote(draft.fresh("Int"))})`;
    return names.length < 2
      ? null
      : `$.with_columns(«(pl.col(${list(names)}) * 2)¦pl.col(pl.String).str.len_chars()¦pl.exclude(${list(names)}).is_null()».${affix})`;
  },
  (draft, write) => {
    const chosen = keys(draft, write);
    return `$.sort(${chosen.join(", ")}${flags(draft.random, "descending", chosen.length)}${flags(draft.random, "nulls_last", chosen.length)})`;
  },
  (draft, write) => `$.sort(${write.key()}«¦, descending=True»).head(«5¦12»)`,
  (draft, write) => {
    const chosen = keys(draft, write);
    return `$.«top¦bottom»_k(«3¦10¦99», by=[${chosen.join(", ")}]${flags(draft.random, "reverse", chosen.length)})`;
  },
  (draft) => `$.drop_nulls(«${list(draft.random.some(all(draft), 1, 2))}${draft.columns.size < 8 ? "¦" : ""}»)`,
  (draft, write) => {
    const subset = draft.random.some(write.exactNames(), 1, 3);
    return subset.length === 0
      ? null
      : `$.unique(«${list(subset)}${isExact(draft, write) ? "¦None" : ""}», keep="«any¦first¦last¦none»")`;
  },
  () => "$.«head(20)¦limit(9)¦head()¦tail(15)¦tail(99)»",
  () => "$.slice(«1¦-12¦0¦-99¦3»«¦, 10¦, 95»)",
  () => "$.reverse()",
  (draft, write) => {
    const [name, twin] = [quote(draft.fresh("Text")), quote(draft.fresh("Text"))];
    const lists = `$.head(12).with_columns(${write.rowWise("Words", draft.random.int(0, 1))}.alias(${name}))`;
    const columns = `«.explode(${name}¦.with_columns(pl.col(${name}).alias(${twin})).explode(${name}, ${twin}»`;
    return `${lists}${columns}«¦, empty_as_null=True»«¦, keep_nulls=False»)`;
  },
  (draft) =>
    draft.columns.size < 4 ? null : `$.drop(${list(draft.random.some(all(draft), 1, 2))}«¦, "absent", strict=False»)`,
  (draft) => {
    const [name, kind] = draft.random.pick([...draft.columns]);
    return `$.rename({${quote(name)}: ${quote(draft.fresh(kind))}«}¦, "absent": "other"}, strict=False»)`;
  },
  (draft, write) => {
    const casts: [Kind, string][] = [
      ["Int", "«Float64¦String¦Boolean»"],
      ["Float", "«Int64¦String»"],
      ["Text", "«Int64¦Float64¦Date»"],
      ["Bool", "«Int64¦String»"],
      ["Date", "«Datetime¦String»"],
      ["Stamp", "Date"],
    ];
    const chosen = draft.random.some(
      casts.filter(([kind]) => write.namesOf(kind).length > 0),
      1,
      2,
    );
    const entries = chosen.map(([kind, type]) => `${quote(draft.random.pick(write.namesOf(kind)))}: pl.${type}`);
    return `$.cast({${entries.join(", ")}}${chosen.some(([kind]) => kind === "Float" || kind === "Text") ? ", strict=False" : ""})`;
  },
  (_, write) => {
    // Polars refuses these for lists only if one is null, and Floe before it reads any.
    const extremes = write.namesOf("Words").length > 0 ? "" : '¦strategy="min"¦strategy="max"';
    return `$.fill_null(«0¦"none"¦False¦date(2000, 1, 1)¦strategy="forward"¦strategy="backward", limit=1${extremes}»)`;
  },
  (draft) => `$.with_row_index(${quote(draft.fresh("Int"))}«¦, offset=5»)`,
  (draft, write) => {
    const names = write.namesOf("Int", "Float");
    if (names.length === 0 || draft.random.chance(0.5)) return "$.«count¦null_count¦min¦max»()";
    draft.roughen();
    return `$.select(${list([...names, ...write.namesOf("Text", "Bool")])}).«sum()¦mean()¦median()¦std()¦var(ddof=0)¦quantile(0.3)¦quantile(0.6, "linear")»`;
  },
  (draft, write) => {
    const [key] = draft.random.some(write.exactNames(), 1, 1);
    if (key === undefined) return null;
    if (isExact(draft, write) && draft.random.chance(0.5))
      return `$.group_by(${quote(key)}).«len(${quote(draft.fresh("Int"))})¦first()¦last()¦min()¦max()¦n_unique()»`;
    draft.roughen();
    const names = [key, ...write.namesOf("Int", "Float").filter((name) => name !== key)];
    return `$.select(${list(names)}).group_by(${quote(key)}).«sum()¦mean()¦median()¦quantile(0.5)»`;
  },
  (draft, write) => pivot(draft, write, true),
  (draft, write) => {
    const on = draft.random.some(
      write.namesOf(
        ...draft.random.pick<Kind[]>([
          ["Int", "Float"],
          ["Text", "Int"],
          ["Date", "Stamp"],
          ["Bool", "Int"],
        ]),
      ),
      1,
      3,
    );
    const index = draft.random.some(
      all(draft).filter((name) => !on.includes(name)),
      0,
      4,
    );
    const names = `variable_name=${quote(draft.fresh("Text"))}, value_name=${quote(draft.fresh("Int"))}`;
    return on.length === 0
      ? null
      : `$.head(12).«unpivot(${list(on)}, ¦select(${list([...index, ...on])}).unpivot(»index=${list(index)}, ${names})`;
  },
  (draft, write) => {
    const [key] = draft.random.some(write.exactNames(), 1, 1);
    const totals = named(draft, (kind) => write.aggregate(kind), 1, 2);
    return key === undefined
      ? null
      : `$.join($.group_by(${quote(key)}).agg(${totals}), on=${quote(key)}, how="«inner¦left»")`;
  },
  (draft, write) => {
    if (draft.isPerFile) return null;
    const [whole] = draft.random.some(write.namesOf("Int"), 1, 1);
    return draft.random.pick([
      "pl.concat([$.tail(7), $.head(9)])",
      `pl.concat([$.head(9), $.select(${list(draft.random.some(all(draft), 1, 3))}).head(4)], how="diagonal")`,
      'pl.concat([$.head(12), lookup.select("rate", "since")], how="diagonal_relaxed")',
      whole === undefined
        ? null
        : `pl.concat([$.head(9), $.cast({${quote(whole)}: pl.«Float64¦String»}).tail(5)], how="vertical_relaxed")`,
    ]);
  },
];
