import type { ReactElement } from "react";
import type { StepOf } from "../../../../plan/step";
import { binder } from "../../../controls/bind";
import { Field } from "../../../controls/Field";
import { NumberInput } from "../../../controls/Input";
import { Segmented } from "../../../controls/Segmented";
import { type Choice, Select } from "../../../controls/Select";
import { ColumnsPicker } from "../controls/ColumnPicker";
import type { FormProps } from "../form";

// Steps that keep some of the rows, and need no expression to say which.

export function CountForm({ step, onChange }: FormProps<"limit" | "tail">): ReactElement {
  const [near, far] = step.kind === "limit" ? ["first", "last"] : ["last", "first"];
  return (
    <Field title={`Keep the ${near} rows`} hint={step.count < 0 && `Keeps all but the ${far} ${-step.count}.`}>
      <NumberInput label="Rows" value={step.count} onChange={(count) => onChange({ ...step, count })} />
    </Field>
  );
}

export function SliceForm({ step, onChange }: FormProps<"slice">): ReactElement {
  const bind = binder(step, onChange);
  return (
    <>
      <Field title="Skip this many rows" hint="A negative number starts that many rows from the end.">
        <NumberInput label="Rows to skip" {...bind("offset")} />
      </Field>
      <Field title="Then keep">
        <NumberInput
          label="Rows to keep"
          placeholder="all the rest"
          min={0}
          {...bind("length")}
          onClear={() => onChange({ ...step, length: null })}
        />
      </Field>
    </>
  );
}

interface SubsetFieldProps {
  title: string;
  /** What null stands for, such as `Any column`. */
  whole: string;
  value: string[] | null;
  onChange: (subset: string[] | null) => void;
}

export function SubsetField({ title, whole, value, onChange }: SubsetFieldProps): ReactElement {
  return (
    <Field title={title}>
      <Segmented
        label={title}
        value={value !== null}
        choices={[
          { value: false, label: whole },
          { value: true, label: "Chosen columns" },
        ]}
        onChange={(isChosen) => onChange(isChosen ? [] : null)}
      />
      {value !== null && <ColumnsPicker label={title} value={value} onChange={onChange} />}
    </Field>
  );
}

export function DropNullsForm({ step, onChange }: FormProps<"dropNulls">): ReactElement {
  const bind = binder(step, onChange);
  return <SubsetField title="Remove rows with no value in" whole="Any column" {...bind("subset")} />;
}

const KEEPS: Choice<StepOf<"unique">["keep"]>[] = [
  { value: "first", label: "The first row" },
  { value: "last", label: "The last row" },
  { value: "any", label: "Any one row" },
  { value: "none", label: "None of them" },
];

export function UniqueForm({ step, onChange }: FormProps<"unique">): ReactElement {
  const bind = binder(step, onChange);
  return (
    <>
      <SubsetField title="Rows are duplicates if they agree in" whole="Every column" {...bind("subset")} />
      <Field title="Of each set of duplicates, keep">
        <Select label="Keep" choices={KEEPS} {...bind("keep")} />
      </Field>
    </>
  );
}
