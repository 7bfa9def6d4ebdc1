import { type ReactElement, useState } from "react";
import type { Expr, Literal } from "../../../plan/expr";
import type { DataType } from "../../../table/types";
import { formatCount, plural } from "../../common/format";
import { Picker, type PickerItem } from "../../common/Picker";
import { without } from "../model/lists";
import { literalText, parseLiteral } from "../model/operand";
import { Chips } from "./ColumnPicker";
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
        items={(offered ?? []).map(({ literal, count }) => ({ ...itemOf(literal), aside: formatCount(count) }))}
        emptyText={offered ? undefined : "Counting values…"}
        onSearch={setTyped}
        itemFromText={(text) => {
          const literal = parseLiteral(text, types);
          return literal && { ...itemOf(literal), gloss: "as typed" };
        }}
      >
        <span className={value.length === 0 ? "truncate muted" : "truncate"}>
          {value.length === 0 ? "Choose values…" : plural(value.length, "value")}
        </span>
      </Picker>
      <Chips texts={texts} onRemove={(index) => onChange(without(value, index))} />
    </>
  );
}
