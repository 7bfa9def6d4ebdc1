import { parseProgram } from "../../code/parse";
import { newDocument } from "../../document/document";
import { wireOverload } from "../../document/graph";
import { toast } from "../common/toasts";
import { replaceDocument } from "../shell/open";
import { currentQuery } from "../state/actions";
import { useView } from "../state/view";

/** Opens code from outside as a new query. Code with an error changes nothing, and is shown to be mended. */
export function openCode(code: string, hash?: string): void {
  const text = code.replace(/\r\n?/g, "\n");
  const parsed = parseProgram(text);
  const overload = parsed.ok && wireOverload(parsed.query);
  if (overload) toast(`${overload}.`, { tone: "error" });
  else if (parsed.ok && parsed.query.nodes.length > 0) replaceDocument(newDocument(parsed.query), { hash });
  else if (parsed.ok) toast("There is no query in that code.", { tone: "error" });
  else useView.setState({ tab: "code", draft: { text, query: currentQuery() } });
}
