import { type ReactElement, useEffect, useState } from "react";
import { usePage } from "../../state/page";
import { ExportDialog } from "./ExportDialog";
import { copyScript, downloadScript, makeScript, type Script } from "./script";

export function ScriptDialog(): ReactElement {
  const page = usePage();
  const [script, setScript] = useState<Script | null>(null);
  const [failure, setFailure] = useState<string | null>(null);
  useEffect(
    () => void makeScript(page, page.workspace.query).then(setScript, (error: unknown) => setFailure(String(error))),
    [page],
  );
  return (
    <ExportDialog
      title="Polars script"
      advice="Run it with Python in the folder that holds your files. It spells out how each is read."
      script={script}
      failure={failure && `The script could not be made. ${failure}`}
      onCopy={copyScript}
      onDownload={(made) => downloadScript(page, made)}
    />
  );
}
