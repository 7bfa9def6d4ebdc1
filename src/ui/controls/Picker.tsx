import { Command } from "cmdk";
import { Check, ChevronDown, type LucideIcon } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";
import { formatCount } from "./format";
import { Popover } from "./Popover";
import { search } from "./search";

export interface PickerItem {
  label: string;
  /** Muted text after the label. */
  gloss?: string;
  /** Smaller lines under the label. */
  detail?: string;
  group?: string;
  /** Extra search terms. */
  keywords?: string;
  icon?: LucideIcon;
  /** Shown at the row's end. */
  aside?: ReactNode;
  checked?: boolean;
  /** This item is highlighted when the list opens. */
  isCurrent?: boolean;
  onPick: () => void;
}

interface SearchListProps {
  /** The accessible name of the search box. */
  label: string;
  placeholder?: string;
  /** A function is called only once the list is open. */
  items: PickerItem[] | (() => PickerItem[]);
  emptyText?: string;
  onSearch?: (text: string) => void;
  /** One more item, made from the text typed. */
  itemFromText?: (text: string) => PickerItem | null;
  /** Runs before the item's own `onPick`. */
  onPicked?: () => void;
  footer?: ReactNode;
}

const MOST_ROWS = 200;

/** Scrolls to a row after two frames, by when the list has its position and height. */
function reveal(row: HTMLElement | null): void {
  requestAnimationFrame(() => requestAnimationFrame(() => row?.scrollIntoView({ block: "nearest" })));
}

/** A search box over a list, worked by arrows and Enter. */
export function SearchList(props: SearchListProps): ReactElement {
  const {
    label,
    placeholder = "Search…",
    emptyText = "Type to add one.",
    itemFromText,
    onPicked,
    onSearch,
    footer,
  } = props;
  const items = typeof props.items === "function" ? props.items() : props.items;
  const [text, setText] = useState("");
  const found = search(items, text);
  const typed = text === "" || items.some((item) => item.label === text) ? null : itemFromText?.(text);
  const shown = [...found.slice(0, MOST_ROWS), ...(typed ? [typed] : [])];
  // The width comes from the longest of all rows, so that it does not change as the list is filtered.
  const longest = items.reduce(
    (most, item) => Math.max(most, `${item.label}${item.gloss ?? ""}`.length, item.detail ? 44 : 0),
    0,
  );
  const groupOf = (item: PickerItem): string | undefined => (text === "" ? item.group : undefined);
  const groups = [...new Set(shown.map(groupOf))];
  return (
    <Command
      className="vstack search-list"
      style={{ width: `${longest * 0.53 + 8}em` }}
      label={label}
      defaultValue={`${Math.max(
        0,
        shown.findIndex(({ isCurrent }) => isCurrent),
      )}:0`}
      shouldFilter={false}
      vimBindings={false}
      loop
    >
      <Command.Input
        value={text}
        onValueChange={(changed) => {
          setText(changed);
          onSearch?.(changed);
        }}
        placeholder={placeholder}
      />
      <Command.List label={label} hidden={shown.length === 0}>
        {groups.map((group) => (
          <Command.Group key={group ?? ""} heading={group}>
            {shown.map(
              (item, index) =>
                groupOf(item) === group && (
                  <Command.Item
                    key={`${index} ${text}`}
                    value={`${index}:${text.length}`}
                    className="menu-item"
                    ref={item.isCurrent ? reveal : undefined}
                    onSelect={() => {
                      onPicked?.();
                      item.onPick();
                    }}
                  >
                    {item.icon && <item.icon aria-hidden />}
                    {item.checked !== undefined && (
                      <Check
                        className="tick"
                        data-checked={item.checked}
                        aria-label={item.checked ? "chosen" : undefined}
                        aria-hidden={!item.checked}
                      />
                    )}
                    <span className="menu-item-text">
                      <span className="menu-item-label">
                        {item.label}
                        {item.gloss && <span className="muted"> · {item.gloss}</span>}
                      </span>
                      {item.detail && <small>{item.detail}</small>}
                    </span>
                    {item.aside && <span className="menu-item-aside">{item.aside}</span>}
                  </Command.Item>
                ),
            )}
          </Command.Group>
        ))}
      </Command.List>
      {shown.length === 0 && <p className="search-note">{items.length === 0 ? emptyText : "Nothing matches."}</p>}
      {found.length > MOST_ROWS && (
        <p className="search-note">{formatCount(found.length - MOST_ROWS)} more. Type to narrow the list.</p>
      )}
      {footer}
    </Command>
  );
}

interface PickerProps extends Omit<SearchListProps, "onPicked"> {
  /** Stays open, so that several can be ticked. */
  multiple?: boolean;
  /** In place of the usual box that shows `children`. */
  trigger?: ReactElement;
  children?: ReactNode;
}

/** A button that opens a searchable list. */
export function Picker({ multiple, trigger, children, ...list }: PickerProps): ReactElement {
  const [open, setOpen] = useState(false);
  const box = (
    <button type="button" role="combobox" aria-expanded={open} className="input hstack picker" aria-label={list.label}>
      {children}
      <ChevronDown aria-hidden />
    </button>
  );
  return (
    <Popover label={list.label} className="picker-list" open={open} onOpenChange={setOpen} trigger={trigger ?? box}>
      <SearchList {...list} label={`Search: ${list.label}`} onPicked={() => setOpen(multiple === true)} />
    </Popover>
  );
}
