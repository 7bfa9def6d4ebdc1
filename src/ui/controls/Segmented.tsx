import { RadioGroup } from "radix-ui";
import type { ReactElement } from "react";
import type { SelectProps } from "./Select";

/** A switch between a few choices, all in view: a group of `radio`s. */
export function Segmented<Value>(props: Omit<SelectProps<Value>, "placeholder">): ReactElement {
  const { label, value, choices, onChange, className = "" } = props;
  return (
    <RadioGroup.Root
      className={`segmented ${className}`}
      aria-label={label}
      value={String(choices.findIndex((choice) => choice.value === value))}
      onValueChange={(index) => onChange(choices[Number(index)].value)}
    >
      {choices.map((choice, index) => (
        <RadioGroup.Item key={index} value={String(index)}>
          {choice.label}
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
