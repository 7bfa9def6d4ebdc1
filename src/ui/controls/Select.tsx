import { ChevronDown } from "lucide-react";
import type { ReactElement } from "react";

export interface Choice<Value> {
  value: Value;
  label: string;
}

export interface SelectProps<Value> {
  /** Its accessible name. */
  label: string;
  value: Value;
  choices: readonly Choice<Value>[];
  onChange: (value: Value) => void;
  /** Shown while the value is none of the choices. */
  placeholder?: string;
  className?: string;
}

/** The browser's own list, for a few fixed choices of any type. `Picker` is for long ones. */
export function Select<Value>(props: SelectProps<Value>): ReactElement {
  const { label, value, choices, onChange, placeholder = "Choose…", className = "" } = props;
  const chosen = choices.findIndex((choice) => choice.value === value);
  return (
    <span className={`select ${className}`}>
      <select
        className="input"
        aria-label={label}
        value={chosen}
        onChange={(event) => onChange(choices[Number(event.target.value)].value)}
      >
        {chosen < 0 && (
          <option value={-1} disabled>
            {placeholder}
          </option>
        )}
        {choices.map((choice, index) => (
          <option key={index} value={index}>
            {choice.label}
          </option>
        ))}
      </select>
      <ChevronDown aria-hidden />
    </span>
  );
}
