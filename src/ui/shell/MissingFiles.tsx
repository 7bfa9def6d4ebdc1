import { FileQuestion } from "lucide-react";
import type { ReactElement } from "react";
import { Button } from "../common/Button";
import { openFilePicker } from "../files/add-files";
import { useEngine } from "../state/engine";

const MOST_NAMES = 4;

/** Asks for the files that the query names and the page does not have. */
export function MissingFiles(): ReactElement | null {
  const scans = useEngine(({ analysis }) => analysis.scans);
  const missing = [...new Set(Object.values(scans).flatMap((scan) => scan.missing))];
  if (missing.length === 0) return null;
  return (
    <div className="missing-files" role="status">
      <FileQuestion aria-hidden />
      <p>
        This query needs <code>{missing.slice(0, MOST_NAMES).join(", ")}</code>
        {missing.length > MOST_NAMES && ` and ${missing.length - MOST_NAMES} more`}. Drop the files anywhere, and it
        runs.
      </p>
      <Button size="small" onClick={() => openFilePicker()}>
        Choose files
      </Button>
    </div>
  );
}
