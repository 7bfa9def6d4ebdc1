import type { Trial } from "../cases";

/** The steps, and kinds of step, that a query has; and how its files are read. */
function traitsOf({ query, analysis }: Trial): string[] {
  const steps = query.nodes.flatMap(({ step }) => [
    step.kind,
    ...("how" in step ? [step.how] : []),
    ...("keep" in step ? [`keep ${step.keep}`] : []),
  ]);
  const files = Object.values(analysis.scans).flatMap((scan) => scan.files);
  const layouts = files.flatMap(({ packing, dialect, columns }) => [
    packing,
    dialect.lineEnd,
    `encoding ${dialect.encoding}`,
    `escape ${dialect.escape}`,
    `skips ${dialect.skipLines > 0}`,
    ...columns.flatMap((column) =>
      column.hasThousands ? ["thousands"] : column.dateFormats.filter((format) => /%[bp]/.test(format)),
    ),
  ]);
  return [...steps, ...layouts];
}

/** Adds to `chosen` the few of `others` that bring in every trait of any of them. */
export function coveringSample(chosen: Trial[], others: Trial[]): Trial[] {
  const traits = new Map(others.map((trial) => [trial, new Set(traitsOf(trial))]));
  const covered = new Set(chosen.flatMap(traitsOf));
  const sample = [...chosen];
  for (;;) {
    const gains = [...traits].map(([trial, own]) => ({
      trial,
      fresh: [...own].filter((trait) => !covered.has(trait)),
    }));
    const best = gains.toSorted((a, b) => b.fresh.length - a.fresh.length).at(0);
    if (!best?.fresh.length) return sample;
    sample.push(best.trial);
    for (const trait of best.fresh) covered.add(trait);
  }
}
