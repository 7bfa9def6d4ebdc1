import { CircleAlert } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { Button, DismissButton } from "./Button";
import { dismissToast, type Toast, useToasts } from "./toasts";

const SHOWN_MILLISECONDS = { info: 4500, error: 9000 };

export function Toaster(): ReactElement {
  const toasts = useToasts((state) => state.toasts);
  return (
    <div className="toaster" aria-live="polite">
      {toasts.map((toast) => (
        <ToastView key={toast.id} {...toast} />
      ))}
    </div>
  );
}

function ToastView({ id, message, tone = "info", action }: Toast): ReactElement {
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held) return undefined;
    const timer = setTimeout(() => dismissToast(id), SHOWN_MILLISECONDS[tone]);
    return () => clearTimeout(timer);
  }, [id, tone, held]);
  return (
    <div className="floating toast" onPointerEnter={() => setHeld(true)} onPointerLeave={() => setHeld(false)}>
      {tone === "error" && <CircleAlert aria-hidden />}
      <p>{message}</p>
      {action && (
        <Button
          size="small"
          onClick={() => {
            dismissToast(id);
            action.run();
          }}
        >
          {action.label}
        </Button>
      )}
      <DismissButton onClick={() => dismissToast(id)} />
    </div>
  );
}
