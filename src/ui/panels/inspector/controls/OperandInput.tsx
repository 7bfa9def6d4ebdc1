import { Popover } from "radix-ui";
import { type KeyboardEvent, type ReactElement, type ReactNode, useId, useState } from "react";
import { col, type Expr, lit } from "../../../../plan/expr";
import { type DataType, includesType, STRING } from "../../../../table/types";
import { formatCount } from "../../../controls/format";
import { search } from "../../../controls/search";
import { TypeBadge } from "../../../controls/TypeBadge";
import { useInputSchema } from "../form";
import { describeWanted, type Operand, typedOperand, typeOfOperand } from "../model/operand";
import { useValues } from "./use-values";

interface OperandInputProps {
  label: string;
  value: Operand;
  onChange: (operand: Operand) => void;
  /** The types that it can have; typed text is tried as each in turn. */
  types: DataType[];
  /** The expression whose values in the data are offered. */
  valuesOf?: Expr | null;
  /** What an empty field means, if anything. */
  whenEmpty?: Expr | null;
  placeholder?: string;
}

interface Offer {
  group: string;
  label: string;
  aside: ReactNode;
  operand: Operand;
}

const MOST_OFFERS = 60;

/** A field for a typed value, which also offers the values in the data and the columns that fit. */
export function OperandInput(props: OperandInputProps): ReactElement {
  const { label, value, onChange, types, valuesOf = null, whenEmpty = null, placeholder } = props;
  const schema = useInputSchema();
  const id = useId();
  // Null while the list is closed. The list is filtered only by what was typed since it opened.
  const [typed, setTyped] = useState<string | null>(null);
  const [active, setActive] = useState(-1);
  const [hasBeenOpen, setHasBeenOpen] = useState(false);
  const values = useValues(hasBeenOpen ? valuesOf : null, typed ?? "");

  const fromData = (values ?? []).map(({ literal, text, count }) => ({
    group: "Values, with their rows",
    label: text || "empty text",
    aside: formatCount(count),
    operand: { text, expr: lit(literal) },
  }));
  const columns = schema
    .filter(({ name, type }) => includesType(types, type) && !(valuesOf?.kind === "column" && valuesOf.name === name))
    .map(({ name, type }) => ({
      group: "Columns",
      label: name,
      aside: <TypeBadge type={type} />,
      operand: { text: name, expr: col(name) },
    }));
  const offers = [fromData, columns].flatMap((all) => search<Offer>(all, typed ?? "").slice(0, MOST_OFFERS));
  const isOpen = typed !== null && offers.length > 0;

  /** Text that is no value of the type wanted may still be the name of a column. */
  const read = (text: string): Operand => {
    const operand = text === "" ? { text, expr: whenEmpty } : typedOperand(text, types);
    return operand.expr ? operand : (columns.find((column) => column.label === text)?.operand ?? operand);
  };
  const open = (text: string): void => {
    setTyped(text);
    setActive(-1);
    setHasBeenOpen(true);
  };
  const pick = (offer: Offer | undefined): void => {
    if (offer) onChange(offer.operand);
    setTyped(null);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp");
    if (step !== 0 && !isOpen) open("");
    else if (step !== 0) setActive((Math.max(active, step < 0 ? 0 : -1) + step + offers.length) % offers.length);
    else if (event.key === "Enter") pick(isOpen ? offers[active < 0 && isWrong ? 0 : active] : undefined);
    else return;
    event.preventDefault();
  };

  const isWrong = value.expr === null && value.text !== "";
  const isEmptyText = value.text === "" && typeOfOperand(value.expr, schema)?.kind === "String";
  // If a value could be read as text or as another type, the badge shows which was used.
  const isInDoubt = value.text !== "" && types.length > 1 && includesType(types, STRING);
  const badge = value.expr?.kind === "column" || isInDoubt ? typeOfOperand(value.expr, schema) : undefined;
  const wanted = describeWanted(types);
  return (
    <div className="operand" data-column={value.expr?.kind === "column"}>
      <Popover.Root open={isOpen} onOpenChange={() => setTyped(null)}>
        <Popover.Anchor asChild>
          <input
            className="input"
            role="combobox"
            aria-label={label}
            aria-autocomplete="list"
            aria-expanded={isOpen}
            aria-controls={isOpen ? id : undefined}
            aria-activedescendant={isOpen && active >= 0 ? `${id}-${active}` : undefined}
            aria-invalid={isWrong && !isOpen}
            autoComplete="off"
            spellCheck={false}
            placeholder={
              isEmptyText ? "empty text" : (placeholder ?? wanted.replace(/.*date, such as /, "").replace(/,.*/, ""))
            }
            value={value.text}
            onChange={({ target: { value: text } }) => {
              open(text);
              onChange(read(text));
            }}
            onFocus={(event) => {
              if (value.expr?.kind === "column") event.target.select();
              if (value.text === "") open("");
            }}
            onClick={() => typed === null && open("")}
            onBlur={() => setTyped(null)}
            onKeyDown={onKeyDown}
          />
        </Popover.Anchor>
        <Popover.Portal>
          <Popover.Content
            id={id}
            role="listbox"
            aria-label={`Choices for ${label}`}
            className="floating menu offers"
            align="start"
            sideOffset={4}
            collisionPadding={8}
            onOpenAutoFocus={(event) => event.preventDefault()}
            onCloseAutoFocus={(event) => event.preventDefault()}
            onInteractOutside={(event) => event.preventDefault()}
            onMouseDown={(event) => event.preventDefault()}
          >
            <OfferList id={id} offers={offers} active={active} onPick={pick} />
          </Popover.Content>
        </Popover.Portal>
      </Popover.Root>
      {badge && <TypeBadge type={badge} />}
      {isWrong && !isOpen && <p className="form-complaint">This needs {wanted}.</p>}
    </div>
  );
}

interface OfferListProps {
  id: string;
  offers: Offer[];
  active: number;
  onPick: (offer: Offer) => void;
}

function OfferList({ id, offers, active, onPick }: OfferListProps): ReactElement[] {
  return [...new Set(offers.map(({ group }) => group))].map((group) => (
    <div key={group} role="group" aria-label={group}>
      <div className="menu-heading" aria-hidden>
        {group}
      </div>
      {offers.map(
        (offer, index) =>
          offer.group === group && (
            <div
              key={index}
              id={`${id}-${index}`}
              ref={index === active ? (row) => row?.scrollIntoView({ block: "nearest" }) : undefined}
              role="option"
              className="menu-item"
              aria-selected={index === active}
              data-selected={index === active}
              onClick={() => onPick(offer)}
            >
              <span className="menu-item-label">{offer.label}</span>
              <span className="menu-item-aside">{offer.aside}</span>
            </div>
          ),
      )}
    </div>
  ));
}
