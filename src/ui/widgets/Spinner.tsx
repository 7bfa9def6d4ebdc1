import { LoaderCircle } from "lucide-react";
import type { ReactElement } from "react";
import { useTicks } from "../state/use-paced";
const STEPS_A_TURN = 6;

/** Rotates on the pacer's tick. A CSS animation, even one in steps, would wake the page for every frame. */
export function Spinner(): ReactElement {
  const turn = (useTicks() % STEPS_A_TURN) / STEPS_A_TURN;
  return <LoaderCircle className="spinner" style={{ rotate: `${turn}turn` }} aria-hidden />;
}
