import { TriangleAlert } from "lucide-react";
import type { ReactElement } from "react";
import { useStore } from "zustand";
import { Button } from "../../controls/Button";
import { plural } from "../../controls/format";
import { usePage } from "../../state/page";

/** In view on every tab, since a rule left off slows every run. */
export function RulesOffNote(): ReactElement | null {
  const { rules } = usePage();
  const count = useStore(rules, ({ off }) => off.length);
  if (count === 0) return null;
  return (
    <div className="hstack rules-off" role="status">
      <TriangleAlert aria-hidden />
      <span className="truncate">{plural(count, "optimizer rule")} off</span>
      <Button size="small" onClick={() => rules.setState({ off: [], isMeasuring: false })}>
        Switch on
      </Button>
    </div>
  );
}
