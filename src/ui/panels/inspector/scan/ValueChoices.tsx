import type { ReactElement } from "react";
import type { ColumnChoice } from "../../../../formats/csv/options";
import { type Choice, Select } from "../../../controls/Select";

interface ValueChoicesProps {
  name: string;
  isText: boolean;
  choice: ColumnChoice | undefined;
  /** Some amount in the column ends in CR or DR. */
  hasSides: boolean;
  onChange: (change: Partial<ColumnChoice>) => void;
}

const AUTOMATIC = { trim: undefined, split: undefined, negative: undefined };

/** The rarer choices for a column. A column seldom needs two of them, so they share one list. */
export function ValueChoices({ name, isText, choice, hasSides, onChange }: ValueChoicesProps): ReactElement {
  const changes = {
    trim: { trim: true },
    keep: { trim: false },
    split: { split: choice?.split ?? `${name} unit` },
    CR: { negative: "CR" },
    DR: { negative: "DR" },
  } satisfies Record<string, Partial<ColumnChoice>>;
  type Key = keyof typeof changes | undefined;
  const trimming = choice?.trim === undefined ? undefined : choice.trim ? "trim" : "keep";
  const value: Key = choice?.split === undefined ? (choice?.negative ?? trimming) : "split";
  const offered: (Choice<Key> & { isApt: boolean })[] = [
    { value: undefined, label: "Automatic", isApt: true },
    { value: "trim", label: "Trim spaces", isApt: isText },
    { value: "keep", label: "Keep spaces", isApt: isText },
    { value: "split", label: "Split off units or flags", isApt: true },
    { value: "DR", label: "DR is negative", isApt: hasSides },
    { value: "CR", label: "CR is negative", isApt: hasSides },
  ];
  return (
    <Select
      label={`Cleaning of ${name}`}
      value={value}
      choices={offered.filter((one) => one.isApt || one.value === value)}
      onChange={(key) => onChange({ ...AUTOMATIC, ...(key && changes[key]) })}
    />
  );
}
