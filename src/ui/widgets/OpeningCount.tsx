import type { ReactNode } from "react";
import { useStore } from "zustand";
import { formatCount } from "../controls/format";
import { usePage } from "../state/page";
import { usePaced } from "../state/use-paced";

/** Fewer files than this are open before a count could be read. */
const FEWEST_COUNTED = 200;

/** How far a drop of many files is, to follow "Opening". */
export function OpeningCount(): ReactNode {
  const found = useStore(usePage().drops.found, (count) => count - (count % FEWEST_COUNTED));
  const opening = usePaced((state) => state.opening);
  if (opening && opening.total >= FEWEST_COUNTED)
    return ` ${formatCount(opening.done)} of ${formatCount(opening.total)}`;
  return found > 0 && ` ${formatCount(found)} found`;
}
