import { CircleAlert, Globe } from "lucide-react";
import { type ReactElement, useEffect, useMemo } from "react";
import { useStore } from "zustand";
import { Button } from "../../controls/Button";
import { plural } from "../../controls/format";
import { useWorkspace } from "../../state/hooks";
import { usePage } from "../../state/page";
import { Spinner } from "../../widgets/Spinner";
import { downloadsOf, downloadSources } from "./downloads";
import { type DownloadFault, fetchable } from "./fetch-file";

const MOST_LISTED = 20;
/** A pause, so that an address is not fetched letter by letter as it is typed. */
const PAUSE_MILLISECONDS = 300;
const UNFETCHABLE: DownloadFault = { message: "This is not a valid address, or it holds a password." };

/** Asks before downloading the URLs that the query names, and says how that goes. */
export function UrlNotes({ sources }: { sources: string[] }): ReactElement {
  const page = usePage();
  const session = useWorkspace((workspace) => workspace.session);
  const { running, faults } = useStore(downloadsOf(page));
  const untried = useMemo(
    () => sources.filter((source) => fetchable(source) && !faults.has(source)),
    [sources, faults],
  );
  const origins = [...new Set(untried.map((source) => new URL(source).origin))];
  const unagreed = origins.filter((origin) => origin !== location.origin && !session.origins.has(origin));
  const mayStart = untried.length > 0 && unagreed.length === 0 && !running;

  useEffect(() => {
    if (!mayStart) return undefined;
    const timer = setTimeout(() => void downloadSources(page, untried), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [page, mayStart, untried]);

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
    for (const origin of unagreed) session.origins.add(origin);
    void downloadSources(page, untried);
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
              <Button size="small" onClick={() => void downloadSources(page, [source], fault.isRedirect)}>
                {fault.isRedirect ? "Follow the redirect" : "Try again"}
              </Button>
            )}
          </div>
        );
      })}
    </>
  );
}
