import { isDeepStrictEqual } from "node:util";
import { changeNode } from "../document/edits";
import type { Remedy } from "../formats/reading";
import type { NodeId, Query } from "../plan/query";
import { withRemedy } from "../plan/scan-step";
import type { Engine } from "../runtime/engine";
import type { RunResult } from "../runtime/query/run";
import { tell } from "./failure";

// `--choose LABEL` does what a click on the button with that label does in the page.

interface Offer extends Remedy {
  scan: NodeId;
  /** The id of the notice that makes it, if one does. */
  cause: string | null;
}

const NAMED_SUBJECTS = 3;

/** The label with the columns or files that the button changes. */
function labelWithSubjects({ label, change }: Remedy): string {
  const columns = change.kind === "columns" ? change.choices.map(({ name }) => name) : [];
  const subjects = "paths" in change ? change.paths : columns;
  const more = subjects.length > NAMED_SUBJECTS ? ` and ${subjects.length - NAMED_SUBJECTS} more` : "";
  return subjects.length === 0 ? label : `${label} [${subjects.slice(0, NAMED_SUBJECTS).join(", ")}${more}]`;
}

function labelWithCause(label: string, cause: string | null): string {
  return cause === null ? label : `${label} [${cause}]`;
}

/** The plainest words for `--choose` that pick no button with another effect. */
export function wordsToChoose(remedy: Remedy, cause: string, offered: Remedy[]): string {
  const rivals = offered.filter(
    ({ label, change }) => label === remedy.label && !isDeepStrictEqual(change, remedy.change),
  );
  if (rivals.length === 0) return remedy.label;
  const words = labelWithSubjects(remedy);
  return rivals.some((rival) => labelWithSubjects(rival) === words) ? labelWithCause(remedy.label, cause) : words;
}

function offersOf(outcome: RunResult): Offer[] {
  const problems =
    outcome.state === "failed"
      ? [outcome.problem]
      : outcome.parts.flatMap(({ result }) => (result?.ok === false ? result.problem : []));
  return [
    ...problems.flatMap(({ node, remedies = [] }) =>
      node === undefined ? [] : remedies.map((remedy) => ({ ...remedy, scan: node, cause: null })),
    ),
    ...[...outcome.snapshot.scans].flatMap(([scan, { report }]) =>
      report.notices.flatMap(({ id, remedies }) => remedies.map((remedy) => ({ ...remedy, scan, cause: id }))),
    ),
  ];
}

function accept(query: Query, { scan, change }: Offer): Query {
  return changeNode(query, scan, (node) =>
    node.step.kind === "scan" ? { ...node, step: withRemedy(node.step, change) } : node,
  );
}

/** The query after each choice in turn. One that is not on offer is no error, since next month's files may be clean. */
export async function withChoices(engine: Engine, before: Query, labels: string[]): Promise<Query> {
  let query = before;
  for (const wanted of labels) {
    const find = async (): Promise<Offer[]> =>
      offersOf(await engine.run(query)).filter((offer) =>
        [offer.label, labelWithSubjects(offer), labelWithCause(offer.label, offer.cause)].includes(wanted),
      );
    let offers = await find();
    // The offer may be about a column that the query does not read.
    if (offers.length === 0) offers = await engine.analyseFully(query).then(find);
    if (offers.length === 0) tell("notice", `Nothing offers "${wanted}" here, so that --choose changes nothing.`);
    query = offers.reduce(accept, query);
  }
  return query;
}
