import type { ReactElement } from "react";
import * as v from "valibot";
import { TextInput } from "../../../controls/Input";
import { useWorkspace } from "../../../state/hooks";
import { usePage } from "../../../state/page";
import { targetOf } from "../../../state/workspace";

interface DraftInputProps {
  label: string;
  value: string;
  placeholder?: string;
  maxLength?: number;
  disabled?: boolean;
  className?: string;
  onCommit: (text: string) => void;
}

/** A scan's draft is the text of each field that has not been applied yet, by its label. */
const textsShape = v.record(v.string(), v.string());

/** Commits its text on Enter or blur, since a half-typed date format would have every file read again for nothing. */
export function DraftInput({ label, value, onCommit, ...rest }: DraftInputProps): ReactElement {
  const { workspace } = usePage();
  const scan = useWorkspace(targetOf) ?? "";
  const stored = useWorkspace(({ document }) => document.drafts?.forms[scan]);
  const texts = new Map(v.is(textsShape, stored) ? Object.entries(stored) : []);
  const draft = texts.get(label);
  const commit = (): void => {
    if (draft === undefined) return;
    workspace.holdDraft(scan, Object.fromEntries([...texts].filter(([other]) => other !== label)));
    if (draft !== value) onCommit(draft);
  };
  return (
    <div className="draft-input">
      <TextInput
        label={label}
        value={draft ?? value}
        onChange={(text) => workspace.holdDraft(scan, Object.fromEntries([...texts, [label, text]]))}
        onBlur={commit}
        onKeyDown={({ key }) => key === "Enter" && commit()}
        {...rest}
      />
      {draft !== undefined && draft !== value && <span role="status">Enter applies it</span>}
    </div>
  );
}

export function wordsIn(text: string): string[] {
  return text
    .split(",")
    .map((word) => word.trim())
    .filter((word) => word !== "");
}
