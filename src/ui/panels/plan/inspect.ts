import type { Inspection } from "../../../runtime/protocol";
import type { PageState } from "../../state/page";
/** Fetching the plans of more files than this would stall the page. */
export const MOST_PLANS = 1000;

async function inspectWhere({ engine }: PageState, isWanted: (place: number) => boolean): Promise<Inspection | null> {
  const outline = await engine.inspect([]);
  if (!outline) return null;
  const inspection = await engine.inspect(outline.parts.flatMap(({ name }, place) => (isWanted(place) ? name : [])));
  return inspection && (inspection.perFile || inspection.plans.length > 0) ? inspection : null;
}

/** The plans of the first files, and of those at the indexes in `more`. */
export function inspectFirst(page: PageState, more: number[] = []): Promise<Inspection | null> {
  return inspectWhere(page, (place) => place < MOST_PLANS || more.includes(place));
}

/** The same run with every file's plan, or null if it is no longer on show. */
export async function inspectWhole(page: PageState, inspection: Inspection): Promise<Inspection | null> {
  const whole = inspection.parts.length <= MOST_PLANS ? inspection : await inspectWhere(page, () => true);
  return whole?.revision === inspection.revision ? whole : null;
}
