import { Lock } from "lucide-react";
import { type ReactElement, Suspense } from "react";
import { STEPS } from "../../plan/steps";
import { Button } from "../common/Button";
import { EXAMPLES } from "../examples/examples";
import { openExample } from "../examples/open-example";
import { openFilePicker, openFolderPicker } from "../files/add-files";
import { addBranch } from "../state/actions";
import { readPreference } from "../state/preferences";
import { showDialog, showTab } from "../state/view";
import { chooseDocumentFile } from "./document-file";
import { Logo } from "./Logo";
import { RecentQueries } from "./on-demand";

export function Welcome(): ReactElement {
  return (
    <div className="welcome">
      <section className="welcome-drop">
        <Logo size={44} />
        <h2>Drop CSV files or a folder</h2>
        <p>See their rows at once. Then filter, group and join them, with no code.</p>
        <div className="welcome-choose">
          <Button variant="primary" onClick={() => openFilePicker()}>
            Choose files
          </Button>
          <Button onClick={() => openFolderPicker()}>Choose a folder</Button>
        </div>
        <p className="welcome-promise">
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
            <button key={example.title} type="button" onClick={() => void openExample(example)}>
              <example.icon aria-hidden />
              <strong>{example.title}</strong>
              <span>{example.summary}</span>
            </button>
          ))}
        </div>
      </section>
      <div className="welcome-more">
        <Button variant="ghost" onClick={() => showTab("code")}>
          Paste Polars code
        </Button>
        <Button variant="ghost" onClick={() => addBranch(null, STEPS.table.create())}>
          Type in a table
        </Button>
        <Button variant="ghost" onClick={() => showDialog("url")}>
          Read from the web
        </Button>
        <Button variant="ghost" onClick={chooseDocumentFile}>
          Open a saved query
        </Button>
      </div>
    </div>
  );
}
