import { LoaderCircle, Lock } from "lucide-react";
import type { ReactElement } from "react";
import { STEPS } from "../../plan/steps";
import { Button } from "../common/Button";
import { EXAMPLES } from "../examples/examples";
import { openExample, useOpeningExample } from "../examples/open-example";
import { openFilePicker } from "../files/add-files";
import { addBranch } from "../state/actions";
import { showTab } from "../state/view";
import { chooseDocumentFile } from "./document-file";
import { Logo } from "./Logo";

export function Welcome(): ReactElement {
  const opening = useOpeningExample();
  return (
    <div className="welcome">
      <section className="welcome-drop">
        <Logo size={44} />
        <h2>Drop CSV files or a folder</h2>
        <p>See their rows at once. Then filter, group and join them, with no code.</p>
        <Button variant="primary" onClick={() => openFilePicker()}>
          Choose files
        </Button>
        <p className="welcome-promise">
          <Lock aria-hidden /> Your files stay on this computer. Nothing is uploaded.
        </p>
      </section>
      <section aria-labelledby="examples-title">
        <h2 id="examples-title" className="section-title">
          Or try an example
        </h2>
        <div className="welcome-examples">
          {EXAMPLES.map((example) => (
            <button key={example.title} type="button" onClick={() => void openExample(example)}>
              {opening === example ? <LoaderCircle className="spinning" aria-hidden /> : <example.icon aria-hidden />}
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
        <Button variant="ghost" onClick={chooseDocumentFile}>
          Open a saved query
        </Button>
      </div>
    </div>
  );
}
