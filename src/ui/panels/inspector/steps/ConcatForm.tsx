import type { ReactElement } from "react";
import type { ConcatKind } from "../../../../plan/step";
import { Checkbox } from "../../../controls/Checkbox";
import { Field } from "../../../controls/Field";
import { TextInput } from "../../../controls/Input";
import { usePaced } from "../../../state/use-paced";
import { InputPicker } from "../controls/InputPicker";
import type { FormProps } from "../form";

function kindOf(byName: boolean, relaxed: boolean): ConcatKind {
  return `${byName ? "diagonal" : "vertical"}${relaxed ? "_relaxed" : ""}`;
}

export function ConcatForm({ node, step, onChange }: FormProps<"concat">): ReactElement {
  const [byName, relaxed] = [step.how.startsWith("diagonal"), step.how.endsWith("relaxed")];
  const hasFiles = usePaced(({ analysis }) =>
    node.inputs.some((input) => {
      const report = analysis.nodes[input ?? ""];
      return report?.state === "ready" && report.perFile;
    }),
  );
  return (
    <>
      <Field title="Stack these tables, top to bottom">
        {(node.inputs.includes(null) ? node.inputs : [...node.inputs, null]).map((input, index) => (
          <InputPicker key={index} label={`Table ${index + 1}`} socket={{ node: node.id, index }} value={input} />
        ))}
      </Field>
      <Field title="Where they differ">
        <Checkbox checked={byName} onChange={(checked) => onChange({ ...step, how: kindOf(checked, relaxed) })}>
          Match columns by name, leaving gaps
        </Checkbox>
        <Checkbox checked={relaxed} onChange={(checked) => onChange({ ...step, how: kindOf(byName, checked) })}>
          Widen types so that they fit
        </Checkbox>
      </Field>
      {(hasFiles || step.fileColumn !== null) && (
        <Field title="Put each row’s file in a column named">
          <TextInput
            label="File column"
            placeholder="no such column"
            value={step.fileColumn ?? ""}
            onChange={(name) => onChange({ ...step, fileColumn: name || null })}
          />
        </Field>
      )}
    </>
  );
}
