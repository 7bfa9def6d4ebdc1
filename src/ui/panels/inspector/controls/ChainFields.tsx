import type { ReactElement } from "react";
import { Field } from "../../../controls/Field";
import type { PickerItem } from "../../../controls/Picker";
import { useInputSchema } from "../form";
import { type Chain, looksAcrossRows, typeOfColumn, withColumn } from "../model/chain";
import { ActionList } from "./Actions";
import { ColumnPicker, ColumnsPicker } from "./ColumnPicker";

interface ChainFieldsProps {
  chain: Chain;
  onChange: (chain: Chain) => void;
  label?: string;
  placeholder?: string;
  /** More to choose from, after the columns. */
  extras?: PickerItem[];
}

export function ChainFields({ chain, onChange, label = "Column", ...picker }: ChainFieldsProps): ReactElement {
  const schema = useInputSchema();
  return (
    <>
      <ColumnPicker
        {...picker}
        label={label}
        value={chain.column}
        onChange={(column) => onChange(withColumn(chain, column, schema))}
      />
      <ActionList
        actions={chain.actions}
        start={typeOfColumn(chain.column, schema)}
        onChange={(actions) => onChange({ ...chain, actions })}
      />
      {looksAcrossRows(chain) && (
        <Field title="Separately for each (optional)">
          <ColumnsPicker
            label="Separately for each"
            value={chain.within ?? []}
            onChange={(within) => onChange({ ...chain, within })}
          />
        </Field>
      )}
    </>
  );
}
