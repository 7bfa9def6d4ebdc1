import "./embed.css";
import { ArrowUpRight } from "lucide-react";
import type { ReactElement } from "react";
import { ResultsPanel } from "../panels/results/ResultsPanel";
import { DataNotes } from "../panels/sources/DataNotes";
import { useWorkspace } from "../state/hooks";
import { EMBED_PREFIX, LINK_PREFIX } from "../state/open/address";
import { Boundary } from "./Boundary";
import { Logo } from "./Logo";
import { Canvas } from "./on-demand";

/** Graph and result alone, for an iframe. */
export function Embed(): ReactElement | null {
  const title = useWorkspace(({ document }) => document.title);
  const hasSteps = useWorkspace(({ document }) => document.query.nodes.length > 0);
  const isWide = useWorkspace(({ document }) => document.query.nodes.some(({ inputs }) => inputs.length > 1));
  if (!hasSteps) return null;
  return (
    <div className="vstack embed">
      <div className="bar embed-bar">
        <Logo size={16} />
        <h1 className="truncate">{title}</h1>
        <a href={location.hash.replace(EMBED_PREFIX, LINK_PREFIX)} target="_blank" rel="noreferrer">
          Open in Floe <ArrowUpRight aria-hidden />
        </a>
      </div>
      <DataNotes />
      <div className="fill embed-panels" data-wide={isWide || undefined}>
        <div>
          <Boundary name="The graph">
            <Canvas />
          </Boundary>
        </div>
        <div>
          <Boundary name="The rows">
            <ResultsPanel />
          </Boundary>
        </div>
      </div>
    </div>
  );
}
