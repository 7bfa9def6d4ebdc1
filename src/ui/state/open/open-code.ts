import { parseProgram } from "../../../code/parse";
import { newDocument } from "../../../document/document";
import { wireOverload } from "../../../document/graph";
import type { PageState } from "../page";
import { replaceDocument } from "./open";

/** Opens pasted or linked code as a new query. Code with an error leaves the graph alone, and is shown in the Code view. */
export function openCode(page: PageState, code: string, hash?: string): void {
  const text = code.replace(/\r\n?/g, "\n");
  const parsed = parseProgram(text);
  const overload = parsed.ok && wireOverload(parsed.query);
  if (overload) page.host.toast(`${overload}.`, { tone: "error" });
  else if (parsed.ok && parsed.query.nodes.length > 0) replaceDocument(page, newDocument(parsed.query), { hash });
  else if (parsed.ok) page.host.toast("There is no query in that code.", { tone: "error" });
  else {
    page.workspace.setFaultyCode(text);
    page.view.setState({ tab: "code" });
  }
}
