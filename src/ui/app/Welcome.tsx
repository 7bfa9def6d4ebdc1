import { Lock } from "lucide-react";
import { type ReactElement, Suspense } from "react";
import { STEPS } from "../../plan/steps";
import { Button } from "../controls/Button";
import { EXAMPLES } from "../state/examples/examples";
import { openExample } from "../state/examples/open-example";
import { usePage } from "../state/page";
import { readPreference } from "../state/preferences";
import { chooseDocumentFile, openFilePicker, openFolderPicker } from "../widgets/file-dialogs";
import { Logo } from "./Logo";
import { RecentQueries } from "./on-demand";

export function Welcome(): ReactElement {
  const page = usePage();
  return (
    <div className="welcome">
      <section className="vstack welcome-drop">
        <Logo size={44} />
        <h2>Drop CSV files or a folder</h2>
        <p>See their rows at once. Then filter, group and join them, with no code.</p>
        <div className="welcome-choose">
          <Button variant="primary" onClick={() => openFilePicker()}>
            Choose files
          </Button>
          <Button onClick={() => openFolderPicker(page)}>Choose a folder</Button>
        </div>
        <p className="hint welcome-promise">
          <Lock aria-hidden /> Your files stay on this computer. Nothing is uploaded.
        </p>
      </section>
      {readPreference("hasQueries") !== null && (
        <Suspense>
          <RecentQueries />
        </Suspense>
      )}
      <section aria-labelledby="examples-title">
        <h2 id="examples-title" className="section-title">
          Or try an example
        </h2>
        <div className="welcome-examples">
          {EXAMPLES.map((example) => (
            <button key={example.title} type="button" onClick={() => void openExample(page, example)}>
              <example.icon aria-hidden />
              <strong>{example.title}</strong>
              <span>{example.summary}</span>
            </button>
          ))}
        </div>
      </section>
      <div className="welcome-more">
        <Button variant="ghost" onClick={() => page.view.setState({ tab: "code" })}>
          Paste Polars code
        </Button>
        <Button variant="ghost" onClick={() => page.workspace.addSource(STEPS.table.create())}>
          Type in a table
        </Button>
        <Button variant="ghost" onClick={() => page.view.setState({ dialog: "url" })}>
          Read from the web
        </Button>
        <Button variant="ghost" onClick={() => chooseDocumentFile(page)}>
          Open a saved query
        </Button>
      </div>
    </div>
  );
}
