import { Popover } from "radix-ui";
import { type ReactElement, useCallback, useEffect, useMemo, useRef, useState } from "react";
import { SearchList } from "../../controls/Picker";
import { usePage } from "../../state/page";
import { type Placement } from "../../state/view";
import { stepItems } from "./step-items";

export function StepMenu({ placement, anchor }: { placement: Placement; anchor: DOMRect }): ReactElement {
  const page = usePage();
  const close = useCallback(() => page.view.setState({ stepMenu: null }), [page]);
  const virtualRef = useMemo(() => ({ current: { getBoundingClientRect: () => anchor } }), [anchor]);
  const [opener] = useState(document.activeElement);
  const isEscaping = useRef(false);
  // The placement refers to the query as it was, so the menu closes if that changes, as when a drop ends.
  useEffect(() => page.workspace.onQueryChange(close), [page, close]);
  return (
    <Popover.Root open onOpenChange={close}>
      <Popover.Anchor virtualRef={virtualRef} />
      <Popover.Portal>
        <Popover.Content
          className="floating step-menu"
          aria-label="Add a step"
          side={window.innerWidth - anchor.right > 400 ? "right" : "bottom"}
          align="start"
          sideOffset={8}
          collisionPadding={8}
          onEscapeKeyDown={() => (isEscaping.current = true)}
          onCloseAutoFocus={() => isEscaping.current && opener instanceof HTMLElement && opener.focus()}
        >
          <SearchList
            label="Search steps"
            placeholder="Add a step…"
            items={stepItems(page, placement)}
            onPicked={close}
          />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
