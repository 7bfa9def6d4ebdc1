import {
  ArrowDownWideNarrow,
  ArrowUpNarrowWide,
  Copy,
  Group,
  ListFilter,
  ListTree,
  type LucideIcon,
  Pencil,
  Pin,
  PinOff,
  Shapes,
  Trash2,
} from "lucide-react";
import type { ReactElement } from "react";
import { TEXT_PARSERS } from "../../../../plan/functions";
import { canCast } from "../../../../plan/functions/general";
import type { Step } from "../../../../plan/step";
import type { ResultTable } from "../../../../runtime/protocol";
import { isNumeric, typeName, type TypeName, typeNamed } from "../../../../table/types";
import { MenuHeading, MenuItem, MenuSeparator } from "../../../controls/Menu";
import { TYPE_CHOICES } from "../../../controls/type-looks";
import type { MenuRequest } from "../grid/tools";
import type { Profile } from "../profile/profile";
import { ProfileDetail, valueLabel } from "../profile/ProfileViews";
import type { CellRange } from "../spreadsheet-text";
import { Submenu } from "./PointMenu";
import {
  changeTypeStep,
  containsStep,
  countStep,
  dropStep,
  explodeStep,
  keepStep,
  rangeStep,
  removeStep,
  sortStep,
  totalStep,
} from "./steps";

interface HeaderMenuProps {
  request: Extract<MenuRequest, { kind: "header" }>;
  table: ResultTable;
  profile: Profile | undefined;
  onStep: (step: Step) => void;
  onRename: () => void;
  onCopy: (range: CellRange) => void;
}

/** More than these are chosen in the step's form, which can search. */
const MOST_MEASURES = 30;

export function HeaderMenu({ request, table, profile, onStep, onRename, onCopy }: HeaderMenuProps): ReactElement {
  const { field, selected, isPinned, canPin, togglePin } = request;
  const { name, type } = field;
  const nulls = table.nullCounts[table.schema.findIndex((other) => other.name === name)] ?? 0;
  const measures = table.schema.filter((other) => isNumeric(other.type) && other.name !== name).slice(0, MOST_MEASURES);
  const canBecome = (to: TypeName): boolean =>
    canCast(type, typeNamed(to)) || (type.kind === "String" && TEXT_PARSERS.has(to));
  const types = TYPE_CHOICES.filter(({ value }) => value !== typeName(type) && canBecome(value));
  const chosen = selected.columns.flatMap((index) => table.schema[index]?.name ?? []);
  const item = (label: string, step: () => Step, icon?: LucideIcon): ReactElement => (
    <MenuItem key={label} icon={icon} onSelect={() => onStep(step())}>
      {label}
    </MenuItem>
  );

  return (
    <>
      <ProfileDetail field={field} profile={profile} rowCount={table.rowCount} nulls={nulls} />
      <MenuSeparator />
      {item("Sort ascending", () => sortStep(name, false), ArrowUpNarrowWide)}
      {item("Sort descending", () => sortStep(name, true), ArrowDownWideNarrow)}
      <Submenu icon={ListFilter} title="Filter">
        {profile?.kind === "histogram" && item("Within a range…", () => rangeStep(field, [profile.min, profile.max]))}
        {type.kind === "String" && item("Containing…", () => containsStep(name))}
        {item("Rows with a value", () => removeStep(field, null, true))}
        {item("Rows with null", () => keepStep(field, null))}
        {profile?.kind === "values" && profile.top.length > 0 && (
          <>
            <MenuHeading>Keep only</MenuHeading>
            {profile.top.map(({ value }, index) => (
              <MenuItem key={index} onSelect={() => onStep(keepStep(field, value))}>
                {valueLabel(value, type)}
              </MenuItem>
            ))}
          </>
        )}
      </Submenu>
      <Submenu icon={Group} title="Group by">
        {item("Count rows", () => countStep(name))}
        {measures.length > 0 && <MenuSeparator />}
        {measures.map((measure) => item(`Sum of ${measure.name}`, () => totalStep(name, "sum", measure.name)))}
        {measures.length > 0 && <MenuSeparator />}
        {measures.map((measure) => item(`Average of ${measure.name}`, () => totalStep(name, "mean", measure.name)))}
      </Submenu>
      <MenuSeparator />
      <MenuItem icon={Pencil} onSelect={onRename}>
        Rename…
      </MenuItem>
      {types.length > 0 && (
        <Submenu icon={Shapes} title="Change type">
          {types.map(({ value, label }) => item(label, () => changeTypeStep(field, value)))}
        </Submenu>
      )}
      {type.kind === "List" && item("A row for each item", () => explodeStep(name), ListTree)}
      {item(chosen.length > 1 ? `Drop ${chosen.length} columns` : "Drop column", () => dropStep(chosen), Trash2)}
      <MenuSeparator />
      <MenuItem icon={isPinned ? PinOff : Pin} disabled={!isPinned && !canPin} onSelect={togglePin}>
        {isPinned ? "Unpin" : "Pin to the left"}
      </MenuItem>
      <MenuItem icon={Copy} shortcut="Mod+C" onSelect={() => onCopy(selected)}>
        Copy
      </MenuItem>
    </>
  );
}
