import { ChevronsDown, ChevronsUp, Copy, Equal, EqualNot, Maximize2, TableProperties } from "lucide-react";
import type { ReactElement } from "react";
import type { Step } from "../../../../plan/step";
import type { ResultTable } from "../../../../runtime/protocol";
import { MenuItem, MenuSeparator } from "../../../controls/Menu";
import { lookOf } from "../../../controls/type-looks";
import type { MenuRequest } from "../grid/tools";
import { valueLabel } from "../profile/ProfileViews";
import type { CellRange } from "../spreadsheet-text";
import { boundStep, keepStep, removeStep } from "./steps";

interface CellMenuProps {
  request: Extract<MenuRequest, { kind: "cell" }>;
  table: ResultTable;
  onStep: (step: Step) => void;
  onOpen: () => void;
  onCopy: (range: CellRange) => void;
}

export function CellMenu({
  request: { field, value, selected },
  table,
  onStep,
  onOpen,
  onCopy,
}: CellMenuProps): ReactElement {
  const shown = valueLabel(value, field.type);
  const hasNulls = table.nullCounts[table.schema.findIndex(({ name }) => name === field.name)] > 0;
  const { range } = lookOf(field.type);
  return (
    <>
      <MenuItem icon={Equal} onSelect={() => onStep(keepStep(field, value))}>
        Keep rows with {shown}
      </MenuItem>
      <MenuItem icon={EqualNot} onSelect={() => onStep(removeStep(field, value, hasNulls))}>
        Remove rows with {shown}
      </MenuItem>
      {value !== null && range && (
        <>
          <MenuItem icon={ChevronsUp} onSelect={() => onStep(boundStep(field, "greaterEqual", value))}>
            Keep {shown} or {range[0]}
          </MenuItem>
          <MenuItem icon={ChevronsDown} onSelect={() => onStep(boundStep(field, "lessEqual", value))}>
            Keep {shown} or {range[1]}
          </MenuItem>
        </>
      )}
      <MenuSeparator />
      <MenuItem icon={Copy} shortcut="Mod+C" onSelect={() => onCopy(selected)}>
        Copy
      </MenuItem>
      <MenuItem icon={TableProperties} onSelect={() => onCopy({ ...selected, withHeader: true })}>
        Copy with column names
      </MenuItem>
      <MenuItem icon={Maximize2} shortcut="Enter" onSelect={onOpen}>
        Open value
      </MenuItem>
    </>
  );
}
