import type { ReactElement } from "react";
import { Button } from "../../controls/Button";
import { useView } from "../../state/hooks";
import { usePage } from "../../state/page";
import { QueryLink } from "./QueryLink";
import { useStored } from "./use-stored";

const MOST_SHOWN = 3;

export function RecentQueries(): ReactElement {
  // Read afresh once the full list, which can change them, has closed.
  return <Recent key={useView((view) => view.dialog === "queries").toString()} />;
}

function Recent(): ReactElement | null {
  const { view } = usePage();
  const [stored] = useStored();
  if (!stored || stored.queries.length === 0) return null;
  return (
    <section className="recent-queries" aria-labelledby="recent-title">
      <h2 id="recent-title" className="section-title">
        Pick up where you left off
      </h2>
      <Button variant="ghost" size="small" onClick={() => view.setState({ dialog: "queries" })}>
        Show all
      </Button>
      <div>
        {stored.queries.slice(0, MOST_SHOWN).map((query) => (
          <QueryLink key={query.key} query={query} />
        ))}
      </div>
    </section>
  );
}
