import { X } from "lucide-react";
import type { ReactElement } from "react";
import type { DataType, Field } from "../../../../table/types";
import { Button } from "../../../controls/Button";
import { formatCount, plural } from "../../../controls/format";
import { Name } from "../../../controls/Name";
import { Picker, type PickerItem } from "../../../controls/Picker";
import { TypeBadge } from "../../../controls/TypeBadge";
import { useInputSchema } from "../form";
import { typeOfColumn } from "../model/chain";
import { toggled } from "../model/lists";

function columnItem({ name, type }: Field, onPick: (name: string) => void): PickerItem {
  return { label: name, aside: <TypeBadge type={type} />, onPick: () => onPick(name) };
}

/** While the columns are unknown because files are missing, a name can be typed. */
function typedName(isUnknown: boolean, onPick: (name: string) => void): (text: string) => PickerItem | null {
  return (text) => (isUnknown ? { label: text, gloss: "use this name", onPick: () => onPick(text) } : null);
}

interface ColumnPickerProps {
  label: string;
  value: string | null;
  onChange: (name: string) => void;
  fits?: (type: DataType) => boolean;
  /** More to choose from, after the columns. */
  extras?: PickerItem[];
  placeholder?: string;
}

export function ColumnPicker(props: ColumnPickerProps): ReactElement {
  const { label, value, onChange, fits = () => true, extras = [], placeholder = "Choose a column…" } = props;
  const schema = useInputSchema();
  const type = typeOfColumn(value, schema);
  const items = schema
    .filter((field) => fits(field.type))
    .map((field) => ({ ...columnItem(field, onChange), isCurrent: field.name === value }));
  return (
    <Picker
      label={label}
      placeholder="Search columns…"
      items={[...items, ...extras]}
      itemFromText={typedName(schema.length === 0, onChange)}
    >
      {value === null ? <span className="truncate muted">{placeholder}</span> : <Name text={value} />}
      {type && <TypeBadge type={type} />}
      {value !== null && !type && schema.length > 0 && <span className="missing-mark">missing</span>}
    </Picker>
  );
}

interface ColumnsPickerProps {
  label: string;
  value: string[];
  onChange: (names: string[]) => void;
  /** For a form that lists the chosen columns itself. */
  unlisted?: boolean;
  fits?: (type: DataType) => boolean;
}

export function ColumnsPicker({
  label,
  value,
  onChange,
  unlisted,
  fits = () => true,
}: ColumnsPickerProps): ReactElement {
  const schema = useInputSchema();
  const toggle = (name: string): void => onChange(toggled(value, name));
  const chosen = new Set(value);
  const known = new Set(schema.map(({ name }) => name));
  const offered = schema.filter(({ name, type }) => fits(type) || chosen.has(name));
  // A chosen column that no longer exists is listed too, so that it can be unticked.
  const items = [
    ...value
      .filter((name) => !known.has(name))
      .map((name) => ({ label: name, aside: known.size > 0 && "missing", checked: true, onPick: () => toggle(name) })),
    ...offered.map((field) => ({ ...columnItem(field, toggle), checked: chosen.has(field.name) })),
  ];
  const footer = (
    <div className="picker-foot" onKeyDown={(event) => event.key === "Enter" && event.stopPropagation()}>
      <Button
        variant="ghost"
        size="small"
        onClick={() => onChange([...new Set([...value, ...offered.map(({ name }) => name)])])}
      >
        All
      </Button>
      <Button variant="ghost" size="small" onClick={() => onChange([])}>
        None
      </Button>
    </div>
  );
  return (
    <>
      <Picker
        multiple
        label={label}
        placeholder="Search columns…"
        items={items}
        itemFromText={typedName(schema.length === 0, toggle)}
        footer={footer}
      >
        <Chosen texts={value} noun="column" />
      </Picker>
      {!unlisted && <Chips texts={value} onRemove={(index) => toggle(value[index])} />}
    </>
  );
}

/** The label of a multiple picker. If more than one is chosen, `Chips` lists them. */
export function Chosen({ texts, noun }: { texts: string[]; noun: string }): ReactElement {
  if (texts.length === 0) return <span className="truncate muted">Choose {noun}s…</span>;
  return <Name text={texts.length === 1 ? texts[0] || "empty text" : plural(texts.length, noun)} />;
}

const MOST_CHIPS = 40;

export function Chips({
  texts,
  onRemove,
}: {
  texts: string[];
  onRemove: (index: number) => void;
}): ReactElement | null {
  if (texts.length < 2) return null;
  return (
    <ul className="chips">
      {texts.slice(0, MOST_CHIPS).map((text, index) => (
        <li key={index}>
          <Name text={text || "empty text"} />
          <button type="button" aria-label={`Remove ${text}`} onClick={() => onRemove(index)}>
            <X aria-hidden />
          </button>
        </li>
      ))}
      {texts.length > MOST_CHIPS && <li className="chips-rest">and {formatCount(texts.length - MOST_CHIPS)} more</li>}
    </ul>
  );
}
