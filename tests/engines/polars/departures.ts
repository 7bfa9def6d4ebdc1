import { NEEDS_POLARS_2 } from "../../../src/code/export-polars";
import { difference, type Outcome } from "../answers";
import type { Trial } from "../cases";

// A query's own text must give Floe's rows in Polars, but for what docs/reference.md lists under "Differences from
// Polars". This catches a fault that Floe and its export share.

const LEAST_SHARE_ALIKE = 0.8;

interface Evidence {
  code: string;
  /** The export, and the first difference between Floe's rows and those of the text. */
  script: string;
  found: string;
}

const count = (text: string, part: string) => text.split(part).length - 1;

/** What the export had to add is the sign that a query meets one of the listed differences. */
const adds = ({ code, script }: Evidence, part: string) => count(script, part) > count(code, part);
const inValues = ({ found }: Evidence) => /^(row \d+ of|\d+ rows in)/.test(found);

const DEPARTURES: Record<string, (evidence: Evidence) => boolean> = {
  "a date compares with text": ({ found }) => /cannot compare 'date.*string|List\(String\) values in Date/.test(found),
  "no zones": ({ found }) => /time_zone='UTC'|μs, UTC|a time zone is part of the data/.test(found),
  "aliases in a join key": ({ found }) => found.includes("not allowed in a join key"),
  "the file's name comes last": (given) =>
    /^column \d+ .*"source"/.test(given.found) && adds(given, 'pl.exclude("source")'),
  "the quantile of Booleans": ({ code, found }) =>
    code.includes(".quantile(") && /`quantile` .* `bool`|"Float64"\] in Floe and .*"Boolean"\] there/.test(found),
  "times in microseconds": (given) =>
    given.found.includes("time_unit='ns'") || (/^row .* \d+\.\d+ there$/.test(given.found) && adds(given, "// 1000")),
  "extremes of lists in 1.44": (given) => inValues(given) && given.script.includes(NEEDS_POLARS_2),
  "is_in([]) in 1.44": (given) => inValues(given) && /filter\(.*is_in\(\[\]\)/.test(given.code),
  "a full join after a summary": (given) =>
    inValues(given) && given.code.includes('how="full"') && adds(given, ".collect()"),
  "one integer type": (given) =>
    /`u(32|64)`/.test(given.found) ||
    ((inValues(given) || /"Int64"\] in Floe and .*"Float64"\] there/.test(given.found)) &&
      adds(given, ".cast(pl.Int64)")),
};

/** Prints what it finds, and gives the number of failures. */
export function compareAsWritten(trials: Trial[], scripts: string[], answers: Outcome[], isWhole: boolean): number {
  const departures = new Map<string, number>();
  let [alike, failed] = [0, 0];
  for (const [index, { name, code, floe }] of trials.entries()) {
    const found = difference(floe, answers[index]);
    const mayDepart = found !== null && name.startsWith("random");
    const reason = Object.keys(DEPARTURES).find(
      (key) => mayDepart && DEPARTURES[key]({ code, script: scripts[index], found }),
    );
    if (found === null) alike++;
    else if (reason) departures.set(reason, (departures.get(reason) ?? 0) + 1);
    else console.log(`FAILED ${name}\n  as written: ${found}\n${code}\n`);
    if (found !== null && !reason) failed++;
  }
  console.log(`As written, ${alike} of ${trials.length} give Floe's answer in Polars`);
  for (const [reason, times] of departures) console.log(`  ${times} differ as documented: ${reason}`);
  const isWeak = isWhole && alike < trials.length * LEAST_SHARE_ALIKE;
  if (isWeak) console.log("FAILED too few queries give Floe's answer as written");
  return failed + Number(isWeak);
}
