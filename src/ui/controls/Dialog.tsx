import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Button } from "./Button";

interface DialogProps {
  title: string;
  onClose: () => void;
  /** `wide` suits code and tables; `full` nearly fills the window. */
  size?: "default" | "wide" | "full";
  footer?: ReactNode;
  children: ReactNode;
}

/** Open for as long as it is mounted. */
export function Dialog({ title, onClose, size, footer, children }: DialogProps): ReactElement {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="overlay" />
        <Radix.Content className="floating vstack dialog" data-size={size} aria-describedby={undefined}>
          <div className="hstack dialog-head">
            <Radix.Title className="truncate">{title}</Radix.Title>
            <Button variant="ghost" className="icon-button" icon={X} aria-label="Close" onClick={onClose} />
          </div>
          <div className="vstack fill dialog-body">{children}</div>
          {footer && <div className="dialog-foot">{footer}</div>}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
