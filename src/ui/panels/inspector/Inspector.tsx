import "./inspector.css";
import { Ellipsis } from "lucide-react";
import { type KeyboardEvent, type ReactElement, useDeferredValue, useEffect, useMemo, useRef } from "react";
import type { QueryNode } from "../../../plan/query";
import { STEPS } from "../../../plan/steps";
import { IconButton } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { Menu, MenuSeparator } from "../../controls/Menu";
import { focusNode } from "../../controls/node-focus";
import { STEP_MENU_ENTRIES } from "../../controls/step-menu-entries";
import { useReport, useSchema, useTargetNode, useView } from "../../state/hooks";
import { useNodeStatus } from "../../state/node-status";
import { usePage } from "../../state/page";
import { CommandItem } from "../../widgets/CommandItem";
import { COMMANDS, runCommand } from "../../widgets/commands";
import { Labelled } from "./controls/ActionFields";
import { FIRST_CONTROL } from "./controls/Card";
import { InputPicker } from "./controls/InputPicker";
import { InputContext } from "./form";
import { StepForm } from "./StepForm";

export function Inspector(): ReactElement {
  const node = useTargetNode();
  if (node) return <NodeInspector key={`${node.id} ${node.step.kind}`} node={node} />;
  return <div className="blank">Select a step to edit it here.</div>;
}

function NodeInspector({ node }: { node: QueryNode }): ReactElement {
  const page = usePage();
  const { id, step, inputs, disabled } = node;
  const { title, polars, help } = STEPS[step.kind];
  const { icon: Icon } = STEP_MENU_ENTRIES[step.kind];
  const input = inputs.at(0) ?? null;
  const schema = useSchema(input);
  const context = useMemo(() => ({ input, schema }), [input, schema]);
  // A drop also renders a new graph and file list, so the scan's form is deferred to a later task.
  const isFilled = useDeferredValue(true, step.kind !== "scan" || !page.activity.isUnderLoad());

  const body = useRef<HTMLDivElement>(null);
  const wantsFocus = useView((view) => view.formToFocus === id);
  useEffect(() => {
    if (!wantsFocus || !isFilled) return;
    page.view.setState({ formToFocus: null });
    const control = body.current?.querySelector<HTMLElement>(FIRST_CONTROL);
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  }, [page, wantsFocus, isFilled]);

  const leaveOnEscape = (event: KeyboardEvent): void => {
    // If Escape has just closed a list or menu, the event is marked as handled.
    if (event.key === "Escape" && !event.defaultPrevented) focusNode(id);
  };

  return (
    <div className="vstack inspector" onKeyDown={leaveOnEscape}>
      <div className="bar inspector-head">
        <Icon aria-hidden />
        <h2 className="truncate">{title}</h2>
        <code className="truncate muted">{polars}</code>
        {inputs.length > 0 && (
          <IconButton
            icon={COMMANDS.toggle.icon}
            label={disabled ? "Switch step on" : "Switch step off"}
            shortcut={COMMANDS.toggle.shortcut}
            onClick={() => page.workspace.toggleSteps([id])}
          />
        )}
        <IconButton
          icon={COMMANDS.remove.icon}
          label={COMMANDS.remove.title}
          shortcut={COMMANDS.remove.shortcut}
          onClick={() => {
            page.workspace.select(id);
            runCommand(page, COMMANDS.remove);
          }}
        />
        <Menu
          align="end"
          trigger={<IconButton icon={Ellipsis} label="More for this step" />}
          onOpenChange={() => page.workspace.select(id)}
        >
          <CommandItem command={COMMANDS.addStep} />
          <CommandItem command={COMMANDS.addBranch} />
          <CommandItem command={COMMANDS.duplicate} />
          <MenuSeparator />
          <CommandItem command={COMMANDS.makeResult} />
        </Menu>
      </div>
      <div className="vstack fill inspector-body" ref={body}>
        <InputContext value={context}>{isFilled && <StepForm node={node} />}</InputContext>
        {step.kind !== "scan" && (
          <div className="vstack inspector-foot">
            {STEPS[step.kind].inputs === 1 && (
              <Labelled title="Rows from">
                <InputPicker label="Rows from" socket={{ node: id, index: 0 }} value={input} />
              </Labelled>
            )}
            {/* The rest of the help is about arguments in code. */}
            <p className="field-hint">{help.split(/(?<=\.) /)[0]}</p>
          </div>
        )}
      </div>
      <StatusNote node={node} />
    </div>
  );
}

/** Under the form, so that fields do not jump as it comes and goes during typing. */
function StatusNote({ node }: { node: QueryNode }): ReactElement | null {
  const { workspace } = usePage();
  const { state, message } = useNodeStatus(node);
  const report = useReport(node.id);
  if (state === "ready" || state === "incomplete") return null;
  return (
    <div className="inspector-status">
      <Callout tone={state === "error" ? "error" : "info"}>
        {state === "blocked" && report?.state === "blocked" ? (
          <>
            This step waits for an earlier one.{" "}
            <button type="button" className="link" onClick={() => workspace.select(report.cause)}>
              Go to it
            </button>
          </>
        ) : (
          message
        )}
      </Callout>
    </div>
  );
}
