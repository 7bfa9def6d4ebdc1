import { type LucideIcon, X } from "lucide-react";
import type { ComponentProps, ReactElement } from "react";
import { Tooltip } from "./Tooltip";

interface ButtonProps extends ComponentProps<"button"> {
  variant?: "default" | "primary" | "ghost";
  size?: "default" | "small";
  icon?: LucideIcon;
}

export function Button({ variant, size, icon: Icon, className = "", children, ...rest }: ButtonProps): ReactElement {
  return (
    <button type="button" className={`button ${className}`} data-variant={variant} data-size={size} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function DismissButton({ onClick }: { onClick: () => void }): ReactElement {
  return (
    <Button variant="ghost" size="small" className="icon-button" icon={X} aria-label="Dismiss" onClick={onClick} />
  );
}

interface IconButtonProps extends Omit<ButtonProps, "children"> {
  icon: LucideIcon;
  /** Its accessible name and its tooltip. */
  label: string;
  shortcut?: string;
}

export function IconButton({ label, shortcut, className = "", ...rest }: IconButtonProps): ReactElement {
  return (
    <Tooltip text={label} shortcut={shortcut}>
      <Button variant="ghost" className={`icon-button ${className}`} aria-label={label} {...rest} />
    </Tooltip>
  );
}
