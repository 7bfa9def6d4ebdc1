import { type ReactElement, useState } from "react";
import type { Expr, Literal } from "../../../../plan/expr";
import type { DataType } from "../../../../table/types";
import { formatCount } from "../../../controls/format";
import { Picker, type PickerItem } from "../../../controls/Picker";
import { without } from "../model/lists";
import { literalText, parseLiteral } from "../model/operand";
import { Chips, Chosen } from "./ColumnPicker";
import { useValues } from "./use-values";

interface ValuesPickerProps {
  label: string;
  value: Literal[];
  onChange: (values: Literal[]) => void;
  types: DataType[];
  valuesOf: Expr | null;
}

/** Several values, ticked among those in the data or typed. */
export function ValuesPicker({ label, value, onChange, types, valuesOf }: ValuesPickerProps): ReactElement {
  const [typed, setTyped] = useState("");
  const offered = useValues(valuesOf, typed);
  const texts = value.map(literalText);
  const unlisted = value.filter((_, index) => !offered?.some(({ text }) => text === texts[index]));
  const itemOf = (literal: Literal): PickerItem => {
    const text = literalText(literal);
    const at = texts.indexOf(text);
    return {
      label: text || "empty text",
      checked: at >= 0,
      onPick: () => onChange(at >= 0 ? without(value, at) : [...value, literal]),
    };
  };
  return (
    <>
      <Picker
        multiple
        label={label}
        placeholder="Search or type a value…"
        items={[
          ...(offered ?? []).map(({ literal, count }) => ({ ...itemOf(literal), aside: formatCount(count) })),
          ...unlisted.map(itemOf),
        ]}
        emptyText={offered ? undefined : "Counting values…"}
        onSearch={setTyped}
        itemFromText={(text) => {
          const literal = parseLiteral(text, types);
          return literal && { ...itemOf(literal), gloss: "as typed" };
        }}
      >
        <Chosen texts={texts} noun="value" />
      </Picker>
      <Chips texts={texts} onRemove={(index) => onChange(without(value, index))} />
    </>
  );
}
