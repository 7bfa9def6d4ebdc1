import { type ComponentProps, type ReactElement, useState } from "react";

type InputProps = Omit<ComponentProps<"input">, "value" | "onChange"> & {
  /** Its accessible name. */
  label: string;
};

export function TextInput({
  label,
  onChange,
  className = "",
  ...rest
}: InputProps & { value: string; onChange: (text: string) => void }): ReactElement {
  return (
    <input
      className={`input ${className}`}
      aria-label={label}
      autoComplete="off"
      spellCheck={false}
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}

interface NumberInputProps extends InputProps {
  value: number | null;
  onChange: (value: number) => void;
  /** Allows an empty field. */
  onClear?: () => void;
  min?: number;
  max?: number;
  decimals?: boolean;
}

/** Reports valid numbers only. Other text is marked as invalid, and is replaced by the value on blur. */
export function NumberInput(props: NumberInputProps): ReactElement {
  const { value, onChange, onClear, min = -Infinity, max = Infinity, decimals, className = "", ...rest } = props;
  // The typed text is shown only until the value changes from outside, as it does on an undo.
  const [typed, setTyped] = useState<{ text: string; value: number | null } | null>(null);
  const draft = typed?.value === value ? typed.text : null;
  const read = (text: string): number | null => {
    const number = text.trim() === "" ? NaN : Number(text);
    const isNumber = decimals ? Number.isFinite(number) : Number.isSafeInteger(number);
    return isNumber && number >= min && number <= max ? number : null;
  };
  return (
    <TextInput
      className={`figures ${className}`}
      inputMode={decimals ? "decimal" : "numeric"}
      value={draft ?? String(value ?? "")}
      aria-invalid={draft !== null && read(draft) === null && !(onClear && draft === "")}
      onBlur={() => setTyped(null)}
      onChange={(text) => {
        const number = read(text);
        setTyped({ text, value: number ?? (onClear && text === "" ? null : value) });
        if (number !== null) onChange(number);
        else if (text === "") onClear?.();
      }}
      {...rest}
    />
  );
}
