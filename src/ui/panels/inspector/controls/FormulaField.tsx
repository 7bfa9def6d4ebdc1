import { lazy, type ReactElement, Suspense, useEffect, useState } from "react";
import { perPage, usePage } from "../../../state/page";
import { useInputSchema } from "../form";
import type { Formula } from "../model/formula";

const FormulaBox = lazy(async () => ({ default: (await import("./FormulaBox")).FormulaBox }));

/** Formulas that have been shown before, and so do not take the focus when their form is opened again. */
const shownOf = perPage(() => new WeakSet<Formula>());

export function FormulaField(props: { formula: Formula; onChange: (formula: Formula) => void }): ReactElement {
  const { formula, onChange } = props;
  const shown = shownOf(usePage());
  const [takesFocus] = useState(formula.isFresh === true && !shown.has(formula));
  useEffect(() => void shown.add(formula), [shown, formula]);
  return (
    <Suspense fallback={<div className="formula-box" />}>
      <FormulaBox
        text={formula.text}
        expr={formula.expr}
        takesFocus={takesFocus}
        schema={useInputSchema()}
        onChange={(text, expr) => onChange({ kind: "formula", text, expr })}
      />
    </Suspense>
  );
}
