import { type ReactElement, useEffect, useState } from "react";
import { currentQuery } from "../state/actions";
import { ExportDialog } from "./ExportDialog";
import { copyScript, downloadScript, makeScript, type Script } from "./script";

export function ScriptDialog(): ReactElement {
  const [script, setScript] = useState<Script | null>(null);
  const [failure, setFailure] = useState<string | null>(null);
  useEffect(() => void makeScript(currentQuery()).then(setScript, (error: unknown) => setFailure(String(error))), []);
  return (
    <ExportDialog
      title="Polars script"
      advice="Run it with Python in the folder that holds your files. It spells out how each is read."
      script={script}
      failure={failure && `The script could not be made. ${failure}`}
      onCopy={copyScript}
      onDownload={downloadScript}
    />
  );
}
