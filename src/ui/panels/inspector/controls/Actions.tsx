import { Plus, X } from "lucide-react";
import { type ReactElement, useRef } from "react";
import { flushSync } from "react-dom";
import { type FunctionName, FUNCTIONS } from "../../../../plan/functions";
import type { FunctionDefinition } from "../../../../plan/functions/definition";
import { type DataType, isNested } from "../../../../table/types";
import { Button, IconButton } from "../../../controls/Button";
import { Picker, type PickerItem } from "../../../controls/Picker";
import { useInputSchema } from "../form";
import { type Action, ACTION_NAMES, fitsType, newAction, typeAfter } from "../model/chain";
import { without } from "../model/lists";
import { ActionFields, ActionOperand, isOneLiner } from "./ActionFields";

const GROUPS: Record<FunctionDefinition["category"], string> = {
  date: "Dates",
  text: "Text",
  operator: "Arithmetic",
  number: "Numbers",
  general: "Any value",
  window: "Down the rows",
  aggregate: "Over all rows",
};

/** `len` is offered as the number of rows, and `is_nan` reads as "is not a number", which misleads on text. */
const UNOFFERED: FunctionName[] = ["len", "is_nan"];

function groupOf(fn: FunctionName): string {
  const { scope, category } = FUNCTIONS[fn];
  return GROUPS[scope === "aggregate" ? scope : category];
}

export function actionTitle(fn: FunctionName): string {
  const { title } = FUNCTIONS[fn];
  return title[0].toUpperCase() + title.slice(1);
}

export function functionItem(fn: FunctionName, onPick: (action: Action) => void): PickerItem {
  const { syntax } = FUNCTIONS[fn];
  const polars = "symbol" in syntax ? syntax.symbol : syntax.path;
  return {
    label: actionTitle(fn),
    group: groupOf(fn),
    keywords: `${polars} ${fn}`,
    aside: <code>{polars}</code>,
    onPick: () => onPick(newAction(fn)),
  };
}

/** The action with first options that suit the type it acts on. */
function startedFor(type: DataType | undefined, action: Action): Action {
  const { fn } = action;
  if (fn === "cast" && type?.kind !== "String") return newAction(fn, { dtype: "String" });
  return fn === "dt.strftime" && type?.kind === "Time" ? newAction(fn, { format: "%H:%M" }) : action;
}

/** The functions of these scopes that fit a type, as rows of a menu. */
export function actionItems(
  type: DataType | undefined,
  scopes: FunctionDefinition["scope"][],
  onPick: (action: Action) => void,
): PickerItem[] {
  const order = Object.values(GROUPS);
  const fits = (fn: FunctionName): boolean =>
    fn === "cast" ? type === undefined || !isNested(type) : fitsType(newAction(fn), type);
  return ACTION_NAMES.filter((fn) => scopes.includes(FUNCTIONS[fn].scope) && !UNOFFERED.includes(fn) && fits(fn))
    .toSorted((a, b) => order.indexOf(groupOf(a)) - order.indexOf(groupOf(b)))
    .map((fn) => functionItem(fn, (action) => onPick(startedFor(type, action))));
}

/** Adds a calculation to its card, and takes the focus to the first value that it needs. */
export function CalculateButton({ items }: { items: () => PickerItem[] }): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const addAndEnter = (add: () => void): void => {
    const card = box.current?.closest(".form-card");
    const fields = (): HTMLElement[] => [...(card?.querySelectorAll<HTMLElement>(".action input") ?? [])];
    const before = fields();
    flushSync(add);
    fields()
      .find((field) => !before.includes(field))
      ?.focus();
  };
  const trigger = (
    <Button variant="ghost" size="small" icon={Plus}>
      Calculate
    </Button>
  );
  return (
    <div ref={box}>
      <Picker
        label="Calculation"
        placeholder="Times, round, month…"
        items={() => items().map((item) => ({ ...item, onPick: () => addAndEnter(item.onPick) }))}
        trigger={trigger}
      />
    </div>
  );
}

interface ActionListProps {
  actions: Action[];
  /** The input type of the first action. */
  start: DataType | undefined;
  onChange: (actions: Action[]) => void;
}

export function ActionList({ actions, start, onChange }: ActionListProps): ReactElement[] {
  const schema = useInputSchema();
  return actions.map((action, index) => {
    const title = actionTitle(action.fn);
    const isOperator = FUNCTIONS[action.fn].syntax.form === "binary";
    const fields = {
      action,
      receiver: typeAfter(start, actions.slice(0, index), schema),
      onChange: (changed: Action) => onChange(actions.with(index, changed)),
    };
    return (
      <div key={index} className="vstack action" role="group" aria-label={title}>
        <div className="action-head" data-one-line={isOperator || isOneLiner(action)}>
          <span title={FUNCTIONS[action.fn].help}>{title}</span>
          {isOperator && <ActionOperand {...fields} index={0} label={title} />}
          {isOneLiner(action) && <ActionFields {...fields} />}
          <IconButton
            icon={X}
            size="small"
            label={`Remove ${title}`}
            onClick={() => onChange(without(actions, index))}
          />
        </div>
        {!isOperator && !isOneLiner(action) && <ActionFields {...fields} />}
      </div>
    );
  });
}
