import { lazy, type ReactElement, Suspense } from "react";
import { useInputSchema } from "../form";
import type { Formula } from "../model/formula";

const FormulaBox = lazy(async () => ({ default: (await import("../../code/FormulaBox")).FormulaBox }));

export function FormulaField(props: { formula: Formula; onChange: (formula: Formula) => void }): ReactElement {
  const { formula, onChange } = props;
  return (
    <Suspense fallback={<div className="formula-box" />}>
      <FormulaBox
        text={formula.text}
        expr={formula.expr}
        takesFocus={formula.isFresh === true}
        schema={useInputSchema()}
        onChange={(text, expr) => onChange({ kind: "formula", text, expr })}
      />
    </Suspense>
  );
}
