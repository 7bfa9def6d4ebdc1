import { Activity } from "./activity";
import { connectEngine, type Engine } from "./engine";
import { DropQueue } from "./files/drop-queue";
import { SessionFiles } from "./files/session-files";
import { updateAddress } from "./open/address";
import type { Host, PageState } from "./page";
import { createRuleSwitches } from "./rules";
import { createView } from "./view";
import { watch } from "./watch";
import { Workspace } from "./workspace";

/** Makes the state of one page, and wires its parts to each other and to the engine. Two pages share nothing. */
export function createPageState(engine: Engine, host: Host): PageState {
  const workspace = new Workspace(host.toast, host.focusedField);
  const view = createView();
  const rules = createRuleSwitches();
  // Listeners run in the order of subscription, and the engine should hear of an edit before anything else does.
  connectEngine(engine, workspace, rules);
  const files = new SessionFiles(engine, workspace, host.toast);
  const drops = new DropQueue();
  const activity = new Activity(engine, drops);

  const page: PageState = { engine, host, workspace, view, rules, files, drops, activity };
  watch(workspace, "document", () => updateAddress(page));
  watch(workspace, "session", (now, before) => {
    const { tab, results } = view.getState();
    before.leftAt = { tab, results };
    if (now.leftAt) view.setState(now.leftAt);
  });
  return page;
}
