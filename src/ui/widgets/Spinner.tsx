import { LoaderCircle } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";

const STEP_MILLISECONDS = 300;
const STEPS_A_TURN = 6;

/** Turns on a timer. A CSS animation, even one in steps, would wake the page for every frame. */
export function Spinner(): ReactElement {
  const [step, setStep] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setStep((before) => before + 1), STEP_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);
  return <LoaderCircle className="spinner" style={{ rotate: `${step / STEPS_A_TURN}turn` }} aria-hidden />;
}
