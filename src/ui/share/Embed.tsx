import "./share.css";
import { ArrowUpRight } from "lucide-react";
import type { ReactElement } from "react";
import { ResultsPanel } from "../results/ResultsPanel";
import { EMBED_PREFIX, LINK_PREFIX } from "../shell/address";
import { Boundary } from "../shell/Boundary";
import { Logo } from "../shell/Logo";
import { Canvas } from "../shell/on-demand";
import { useWorkspace } from "../state/store";
import { DataNotes } from "./DataNotes";

/** Graph and result alone, for an iframe. */
export function Embed(): ReactElement | null {
  const title = useWorkspace(({ document }) => document.title);
  const hasSteps = useWorkspace(({ document }) => document.query.nodes.length > 0);
  const isWide = useWorkspace(({ document }) => document.query.nodes.some(({ inputs }) => inputs.length > 1));
  if (!hasSteps) return null;
  return (
    <div className="embed">
      <div className="embed-bar">
        <Logo size={16} />
        <h1 className="truncate">{title}</h1>
        <a href={location.hash.replace(EMBED_PREFIX, LINK_PREFIX)} target="_blank" rel="noreferrer">
          Open in Floe <ArrowUpRight aria-hidden />
        </a>
      </div>
      <DataNotes />
      <div className="embed-panels" data-wide={isWide || undefined}>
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
