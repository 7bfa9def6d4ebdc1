import { ChevronRight, type LucideIcon } from "lucide-react";
import { DropdownMenu as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { createPortal } from "react-dom";

interface PointMenuProps {
  /** Its accessible name. */
  label: string;
  /** The part of the window that it opens under, or else over. */
  anchor: DOMRect;
  onClose: () => void;
  /** Restores the focus. It is not called if the chosen item has moved the focus. */
  onFocusLost: () => void;
  children: ReactNode;
}

/**
 * A menu at a point of the window, open for as long as it is mounted. Cells come and go, so none can be its trigger.
 */
export function PointMenu({ label, anchor, onClose, onFocusLost, children }: PointMenuProps): ReactElement {
  const { left, top, height } = anchor;
  return (
    <Radix.Root open modal={false} onOpenChange={onClose}>
      {createPortal(
        <Radix.Trigger aria-hidden tabIndex={-1} className="point-menu-anchor" style={{ left, top, height }} />,
        document.body,
      )}
      <Radix.Portal>
        <Radix.Content
          className="floating menu point-menu"
          aria-label={label}
          aria-labelledby={undefined}
          align="start"
          sideOffset={2}
          collisionPadding={8}
          loop
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            if (document.activeElement === document.body) onFocusLost();
          }}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function Submenu(props: { icon: LucideIcon; title: string; children: ReactNode }): ReactElement {
  const { icon: Icon, title, children } = props;
  return (
    <Radix.Sub>
      <Radix.SubTrigger className="menu-item">
        <Icon aria-hidden />
        <span className="menu-item-label">{title}</span>
        <ChevronRight aria-hidden />
      </Radix.SubTrigger>
      <Radix.Portal>
        <Radix.SubContent className="floating menu point-menu" sideOffset={4} alignOffset={-5} collisionPadding={8}>
          {children}
        </Radix.SubContent>
      </Radix.Portal>
    </Radix.Sub>
  );
}
