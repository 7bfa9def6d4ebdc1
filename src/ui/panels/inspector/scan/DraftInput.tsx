import { type ReactElement, useState } from "react";
import { TextInput } from "../../../controls/Input";

interface DraftInputProps {
  label: string;
  value: string;
  placeholder?: string;
  maxLength?: number;
  disabled?: boolean;
  className?: string;
  onCommit: (text: string) => void;
}

/** Commits its text on Enter or blur, since a half-typed date format would have every file read again for nothing. */
export function DraftInput({ value, onCommit, ...rest }: DraftInputProps): ReactElement {
  const [draft, setDraft] = useState<string | null>(null);
  const commit = (): void => {
    if (draft !== null && draft !== value) onCommit(draft);
    setDraft(null);
  };
  return (
    <TextInput
      value={draft ?? value}
      onChange={setDraft}
      onBlur={commit}
      onKeyDown={({ key }) => key === "Enter" && commit()}
      {...rest}
    />
  );
}

export function wordsIn(text: string): string[] {
  return text
    .split(",")
    .map((word) => word.trim())
    .filter((word) => word !== "");
}
