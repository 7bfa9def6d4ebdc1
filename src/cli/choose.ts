import { changeNode } from "../document/edits";
import type { ReadingChange } from "../formats/options";
import type { NodeId, Query } from "../plan/query";
import { withRemedy } from "../plan/scan-step";
import type { Engine } from "../runtime/engine";
import type { RunResult } from "../runtime/query/run";
import { tell } from "./failure";

// `--choose LABEL` does what a click on the button with that label does in the page.

interface Offer {
  scan: NodeId;
  /** The id of the notice that makes it, if one does. */
  cause: string | null;
  label: string;
  change: ReadingChange;
}

/** Tells apart the buttons of two notices that have the same label. */
export function qualifiedLabel(label: string, cause: string | null): string {
  return cause === null ? label : `${label} [${cause}]`;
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
      offersOf(await engine.run(query)).filter(
        ({ label, cause }) => wanted === label || wanted === qualifiedLabel(label, cause),
      );
    let offers = await find();
    // The offer may be about a column that the query does not read.
    if (offers.length === 0) offers = await engine.analyseFully(query).then(find);
    if (offers.length === 0) tell("notice", `Nothing offers "${wanted}" here, so that --choose changes nothing.`);
    query = offers.reduce(accept, query);
  }
  return query;
}
