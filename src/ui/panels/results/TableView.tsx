import { type ReactElement, type ReactNode, useCallback, useRef, useState } from "react";
import { findNode } from "../../../document/graph";
import type { Step } from "../../../plan/step";
import type { ResultTable, RunState } from "../../../runtime/protocol";
import type { Field, Value } from "../../../table/types";
import { Button } from "../../controls/Button";
import { formatCount, plural } from "../../controls/format";
import { copyText } from "../../controls/save";
import { toast } from "../../controls/toasts";
import { Tooltip } from "../../controls/Tooltip";
import { type PageState, usePage } from "../../state/page";
import { Grid } from "./grid/Grid";
import type { GridHandle, GridTools, MenuRequest } from "./grid/tools";
import { CellMenu } from "./menus/CellMenu";
import { Prompt, ValueDialog } from "./menus/Dialogs";
import { HeaderMenu } from "./menus/HeaderMenu";
import { PointMenu } from "./menus/PointMenu";
import { renameStep } from "./menus/steps";
import { HeaderProfile } from "./profile/ProfileViews";
import { useProfiles } from "./profile/use-profiles";
import { ResultsView } from "./ResultsView";
import { type CellRange, MAX_COPIED_CELLS, spreadsheetText } from "./spreadsheet-text";

interface TableViewProps {
  run: RunState;
  table: ResultTable;
  isFinal: boolean;
  isStale: boolean;
  /** Draws the bar above the grid, with the grid's own buttons in it. */
  renderBar: (buttons: ReactNode) => ReactNode;
}

type OpenDialog =
  | { kind: "rename"; field: Field }
  | { kind: "value"; field: Field; row: number; value: Value }
  | { kind: "goToRow" };

function noRowsNote({ workspace }: PageState, { target }: RunState): string {
  const kind = workspace.query.nodes.find(({ id }) => id === target)?.step.kind;
  if (kind === "table") return "No rows yet. Type or paste them into this step's form.";
  if (kind === "scan") return "No rows were read. Check how the files are read, in this step's form.";
  return "No rows. Select an earlier step to see where they were lost.";
}

async function copyRange(page: PageState, table: ResultTable, range: CellRange, isFinal: boolean): Promise<void> {
  const cells = (range.rowEnd - range.rowStart) * range.columns.length;
  if (cells > MAX_COPIED_CELLS) {
    const message = `That is ${formatCount(cells)} cells. Select at most ${formatCount(MAX_COPIED_CELLS)} to copy.`;
    return toast(message, { tone: "error" });
  }
  try {
    const done = `Copied ${plural(cells, "cell")}${isFinal ? "" : " from rows that are not final yet"}.`;
    await copyText(await spreadsheetText(table, range, page.engine.window), done);
  } catch (error) {
    toast(`Nothing was copied. ${error instanceof Error ? error.message : ""}`, { tone: "error" });
  }
}

const rowNumberIn = (text: string): number => Number(text.replace(/[\s,_]/g, ""));

/** One result at full size, with the menus that add steps and the profiles of its columns. */
export function TableView({ run, table, isFinal, isStale, renderBar }: TableViewProps): ReactElement {
  const page = usePage();
  const grid = useRef<GridHandle>(null);
  const [inView, setInView] = useState<string[]>([]);
  const [menu, setMenu] = useState<MenuRequest | null>(null);
  const [dialog, setDialog] = useState<OpenDialog | null>(null);
  const asked = menu?.kind === "header" ? [menu.field.name] : [];
  // A table larger than memory is read through for each profile, so that waits until the column's menu is opened.
  const wanted = table.isOnDemand ? asked : inView;
  const profiles = useProfiles(run, table, wanted, isFinal && table.state === "final");

  function addStep(step: Step): void {
    const node = findNode(page.workspace.query, run.target);
    if (!node) return toast("These rows have no step yet. Try again once the files are open.");
    // Sorting the result of a one-key sort replaces that sort, instead of adding another.
    if (step.kind === "sort" && node.step.kind === "sort" && node.step.keys.length < 2 && !node.disabled) {
      page.workspace.updateStep(node.id, step);
    } else page.workspace.insertStepAfter(node.id, step);
  }

  const focusGrid = (): void => grid.current?.focus();
  const closeDialog = (): void => {
    setDialog(null);
    requestAnimationFrame(focusGrid);
  };
  const renderProfile = useCallback(
    (field: Field) => <HeaderProfile field={field} profile={profiles.get(field.name)} rowCount={table.rowCount} />,
    [profiles, table.rowCount],
  );
  const tools: GridTools = {
    renderProfile,
    onColumnsInView(fields) {
      const names = fields.map(({ name }) => name);
      if (JSON.stringify(names) !== JSON.stringify(inView)) setInView(names);
    },
    onMenu: setMenu,
    onOpenValue: (field, row, value) => setDialog({ kind: "value", field, row, value }),
    onCopy: (range) => void copyRange(page, table, range, table.state === "final" && !isStale),
    onGoToRow: () => setDialog({ kind: "goToRow" }),
  };

  return (
    <>
      {renderBar(
        <Tooltip text="Jump to a row by its number" shortcut="Mod+G">
          <Button size="small" variant="ghost" disabled={table.rowCount === 0} onClick={tools.onGoToRow}>
            Go to row
          </Button>
        </Tooltip>,
      )}
      <ResultsView isStale={isStale}>
        <Grid
          ref={grid}
          table={table}
          revision={run.revision}
          fetchWindow={page.engine.window}
          label="Rows"
          tools={tools}
        />
        {table.rowCount === 0 && table.state === "final" && <p className="results-no-rows">{noRowsNote(page, run)}</p>}
      </ResultsView>
      {menu && (
        <PointMenu
          key={`${menu.anchor.left} ${menu.anchor.top}`}
          label={menu.kind === "header" ? `Column ${menu.field.name}` : "Cell"}
          anchor={menu.anchor}
          onClose={() => setMenu(null)}
          onFocusLost={focusGrid}
        >
          {menu.kind === "header" ? (
            <HeaderMenu
              request={menu}
              table={table}
              profile={profiles.get(menu.field.name)}
              onStep={addStep}
              onRename={() => setDialog({ kind: "rename", field: menu.field })}
              onCopy={tools.onCopy}
            />
          ) : (
            <CellMenu
              request={menu}
              table={table}
              onStep={addStep}
              onOpen={() => tools.onOpenValue(menu.field, menu.row, menu.value)}
              onCopy={tools.onCopy}
            />
          )}
        </PointMenu>
      )}
      {dialog?.kind === "value" && <ValueDialog {...dialog} onClose={closeDialog} />}
      {dialog?.kind === "rename" && (
        <Prompt
          title={`Rename ${dialog.field.name}`}
          label="New name"
          hint="Adds a step. The files stay as they are."
          action="Rename"
          initial={dialog.field.name}
          faultOf={(name) => {
            if (name.trim() === "") return "A column needs a name.";
            return table.schema.some((field) => field.name === name) ? "Another column has that name." : null;
          }}
          onSubmit={(name) => addStep(renameStep(dialog.field.name, name))}
          onClose={closeDialog}
        />
      )}
      {dialog?.kind === "goToRow" && (
        <Prompt
          title="Go to row"
          label="Row number"
          hint={`From 1 to ${formatCount(table.rowCount)}.`}
          action="Go"
          faultOf={(text) => {
            const row = rowNumberIn(text);
            const exists = Number.isInteger(row) && row >= 1 && row <= table.rowCount;
            return exists ? null : `Type a whole number from 1 to ${formatCount(table.rowCount)}.`;
          }}
          onSubmit={(text) => grid.current?.goToRow(rowNumberIn(text) - 1)}
          onClose={closeDialog}
        />
      )}
    </>
  );
}
