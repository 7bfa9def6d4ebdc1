import type { LucideIcon } from "lucide-react";
import { DropdownMenu as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Keys } from "./Keys";

interface MenuProps {
  trigger: ReactElement;
  align?: "start" | "end";
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  children: ReactNode;
}

export function Menu({ trigger, align = "start", children, ...state }: MenuProps): ReactElement {
  return (
    <Radix.Root modal={false} {...state}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content className="floating menu" align={align} sideOffset={4} collisionPadding={8}>
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  shortcut?: string;
  /** A second line, in muted text. */
  detail?: string;
  disabled?: boolean;
  onSelect: () => void;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, shortcut, detail, children, ...rest }: MenuItemProps): ReactElement {
  return (
    <Radix.Item className="menu-item" {...rest}>
      {Icon && <Icon aria-hidden />}
      <span className="menu-item-text">
        <span className="truncate">{children}</span>
        {detail && <small>{detail}</small>}
      </span>
      {shortcut && <Keys shortcut={shortcut} />}
    </Radix.Item>
  );
}

export function MenuHeading({ children }: { children: ReactNode }): ReactElement {
  return <Radix.Label className="menu-heading">{children}</Radix.Label>;
}

export function MenuSeparator(): ReactElement {
  return <Radix.Separator className="menu-separator" />;
}
