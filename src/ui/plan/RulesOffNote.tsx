import { TriangleAlert } from "lucide-react";
import type { ReactElement } from "react";
import { Button } from "../common/Button";
import { plural } from "../common/format";
import { enableAllRules, useRuleSwitches } from "../state/rules";

/** In view on every tab, since a rule left off slows every run. */
export function RulesOffNote(): ReactElement | null {
  const count = useRuleSwitches(({ off }) => off.length);
  if (count === 0) return null;
  return (
    <div className="rules-off" role="status">
      <TriangleAlert aria-hidden />
      <span className="truncate">{plural(count, "optimizer rule")} off</span>
      <Button size="small" onClick={enableAllRules}>
        Switch on
      </Button>
    </div>
  );
}
