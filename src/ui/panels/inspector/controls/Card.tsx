import { ArrowUp, ListTree, Plus, SquareFunction, X } from "lucide-react";
import { type ComponentProps, type MouseEvent, type ReactElement, type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import { Button, IconButton } from "../../../controls/Button";
import { swapped, without } from "../model/lists";

/** What can be done to one of a list's entries. */
export interface Entry {
  /** Such as `Condition 2`. */
  label: string;
  onRemove: () => void;
  onMoveUp?: () => void;
}

export function entryOf<Item>(noun: string, items: Item[], index: number, onChange: (items: Item[]) => void): Entry {
  return {
    label: `${noun} ${index + 1}`,
    onRemove: () => onChange(without(items, index)),
    onMoveUp: index === 0 ? undefined : () => onChange(swapped(items, index, index - 1)),
  };
}

interface CardProps {
  entry: Entry;
  /** It has been started but is not filled in. */
  isUnused?: boolean;
  /** What the step uses meanwhile, if anything. */
  kept?: string;
  /** At the start of the card's foot. */
  tools?: ReactNode;
  onFormula?: () => void;
  onSimple?: () => void;
  children: ReactNode;
}

export function Card({ entry, isUnused, kept, tools, onFormula, onSimple, children }: CardProps): ReactElement {
  return (
    <div
      className="vstack form-card"
      role="group"
      aria-label={entry.label}
      data-unused={isUnused === true || kept !== undefined}
    >
      {children}
      {kept !== undefined ? (
        <KeptNote kept={kept} />
      ) : (
        isUnused && <p className="field-hint">Not used until it is filled in.</p>
      )}
      <div className="form-card-foot">
        <div>{tools}</div>
        {onFormula && <IconButton size="small" icon={SquareFunction} label="Edit as a formula" onClick={onFormula} />}
        {onSimple && <IconButton size="small" icon={ListTree} label="Edit without code" onClick={onSimple} />}
        <EntryButtons entry={entry} />
      </div>
    </div>
  );
}

/** Says that the rows rest on something other than what the form shows. */
export function KeptNote({ kept }: { kept: string }): ReactElement {
  return (
    <p className="kept-note" role="status">
      Until this is finished, the step still uses <code>{kept}</code>
    </p>
  );
}

export function EntryButtons({ entry: { label, onMoveUp, onRemove } }: { entry: Entry }): ReactElement {
  const remove = ({ currentTarget }: MouseEvent): void => {
    const list = currentTarget.closest(".field");
    flushSync(onRemove);
    if (!currentTarget.isConnected) list?.querySelector<HTMLElement>(".add-row button")?.focus();
  };
  return (
    <>
      {onMoveUp && <IconButton size="small" icon={ArrowUp} label={`Move up: ${label}`} onClick={onMoveUp} />}
      <IconButton size="small" icon={X} label={`Remove: ${label}`} onClick={remove} />
    </>
  );
}

export const FIRST_CONTROL = "[role=combobox], [role=radio][aria-checked=true], input, select, [contenteditable]";

export function AddButton({ text, ...rest }: { text: string } & ComponentProps<"button">): ReactElement {
  return (
    <Button variant="ghost" size="small" icon={Plus} aria-label={`Add ${text.toLowerCase()}`} {...rest}>
      {text}
    </Button>
  );
}

/** Buttons that add an entry to the list just above them, and take the focus into it. */
export function AddRow({ adders }: { adders: { text: string; add: () => void }[] }): ReactElement {
  const addAndEnter = (button: HTMLElement, add: () => void): void => {
    flushSync(add);
    const entry = button.parentElement?.previousElementSibling;
    const control =
      entry?.querySelector<HTMLElement>("button[role=combobox]:has(.muted)") ??
      entry?.querySelector<HTMLElement>(FIRST_CONTROL);
    control?.focus();
    if (control?.matches("button[role=combobox]")) control.click();
  };
  return (
    <div className="add-row">
      {adders.map(({ text, add }) => (
        <AddButton key={text} text={text} onClick={({ currentTarget }) => addAndEnter(currentTarget, add)} />
      ))}
    </div>
  );
}

/** Rarely used settings, which start expanded if any is set. */
export function MoreOptions({ isSet, children }: { isSet: boolean; children: ReactNode }): ReactElement {
  const [startsOpen] = useState(isSet);
  return (
    <details className="more-options" open={startsOpen}>
      <summary>More options</summary>
      <div>{children}</div>
    </details>
  );
}
