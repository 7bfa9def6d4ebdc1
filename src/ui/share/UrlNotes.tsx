import { CircleAlert, Globe } from "lucide-react";
import { type ReactElement, useEffect, useMemo } from "react";
import { Button } from "../common/Button";
import { plural } from "../common/format";
import { Spinner } from "../common/Spinner";
import { useWorkspace } from "../state/store";
import { type DownloadFault, fetchable } from "./download";
import { downloadSources, useDownloads } from "./downloads";

const MOST_LISTED = 20;
/** So that an address being typed is not asked for letter by letter. */
const PAUSE_MILLISECONDS = 300;
const UNFETCHABLE: DownloadFault = { message: "This is not a valid address, or it holds a password." };

/** Asks before downloading the URLs that the query names, and says how that goes. */
export function UrlNotes({ sources }: { sources: string[] }): ReactElement {
  const slot = useWorkspace((workspace) => workspace.slot);
  const { running, faults } = useDownloads();
  const untried = useMemo(
    () => sources.filter((source) => fetchable(source) && !faults.has(source)),
    [sources, faults],
  );
  const origins = [...new Set(untried.map((source) => new URL(source).origin))];
  const unagreed = origins.filter((origin) => origin !== location.origin && !slot.origins.has(origin));
  const mayStart = untried.length > 0 && unagreed.length === 0 && !running;

  useEffect(() => {
    if (!mayStart) return undefined;
    const timer = setTimeout(() => void downloadSources(untried), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [mayStart, untried]);

  if (running) {
    return (
      <div className="data-note" role="status">
        <Spinner />
        <p>Downloading {plural(untried.length, "file")}…</p>
        <Button size="small" onClick={() => running.abort()}>
          Stop
        </Button>
      </div>
    );
  }
  const agree = (): void => {
    for (const origin of unagreed) slot.origins.add(origin);
    void downloadSources(untried);
  };
  const failed = sources.filter((source) => faults.has(source) || !fetchable(source)).slice(0, MOST_LISTED);
  return (
    <>
      {unagreed.length > 0 && (
        <div className="data-note" role="status">
          <Globe aria-hidden />
          <p>
            This query reads data from <code>{unagreed.map((origin) => new URL(origin).host).join(", ")}</code>.
            <small>Nothing is fetched until you agree. The host sees your IP address, but no cookies or data.</small>
          </p>
          <Button size="small" variant="primary" onClick={agree}>
            Allow and download
          </Button>
        </div>
      )}
      {failed.map((source) => {
        const fault = faults.get(source) ?? UNFETCHABLE;
        return (
          <div key={source} className="data-note" data-tone={fault.isRedirect ? "warning" : "error"} role="alert">
            <CircleAlert aria-hidden />
            <p>
              {fault.message}
              <small className="mono">{source}</small>
            </p>
            {fault !== UNFETCHABLE && (
              <Button size="small" onClick={() => void downloadSources([source], fault.isRedirect)}>
                {fault.isRedirect ? "Follow the redirect" : "Try again"}
              </Button>
            )}
          </div>
        );
      })}
    </>
  );
}
