import { type DataType, sameType, type Schema, type Value } from "../../../../table/types";

export interface Sample {
  schema: Schema;
  rows: Value[][];
}

const MOST_SUGGESTIONS = 3;
const MOST_COLUMNS = 300;
const KEY_LIKE = /(id|key|code|sku|number|no)$/;

function describe({ schema, rows }: Sample): { name: string; type: DataType; bare: string; values: Set<Value> }[] {
  return schema.slice(0, MOST_COLUMNS).map(({ name, type }, index) => ({
    name,
    type,
    bare: name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""),
    values: new Set(rows.map((row) => row[index]).filter((value) => value !== null)),
  }));
}

/** Pairs of columns that look like keys of one another, by their names and the values in their first rows. */
export function suggestKeys(left: Sample, right: Sample): { left: string; right: string }[] {
  const rights = describe(right);
  const scored = describe(left).flatMap((a) =>
    rights.flatMap((b) => {
      if (!sameType(a.type, b.type) || a.type.kind === "Boolean") return [];
      const isKeyLike = KEY_LIKE.test(a.bare) && KEY_LIKE.test(b.bare);
      const names = a.bare === b.bare ? 1 : isKeyLike && (a.bare.endsWith(b.bare) || b.bare.endsWith(a.bare)) ? 0.6 : 0;
      // Numbers overlap by chance, so their values count only where the names agree too.
      if (names === 0 && a.type.kind !== "String") return [];
      const shared = [...a.values].filter((value) => b.values.has(value)).length;
      const overlap = shared / Math.max(1, Math.min(a.values.size, b.values.size));
      if (names === 0 && (overlap < 0.5 || shared < 2)) return [];
      const uniqueness = b.values.size / Math.max(1, right.rows.length);
      const score = names + overlap + uniqueness / 2 + (isKeyLike ? 0.3 : 0) - (a.type.kind === "Float64" ? 1 : 0);
      return [{ left: a.name, right: b.name, score }];
    }),
  );
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_SUGGESTIONS)
    .map((pair) => ({ left: pair.left, right: pair.right }));
}
