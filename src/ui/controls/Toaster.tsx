import { CircleAlert } from "lucide-react";
import type { ReactElement } from "react";
import { Toaster as Sonner, toast as sonner, type ToastT } from "sonner";
import { Button, DismissButton } from "./Button";
import type { Notify } from "./toasts";

const MOST_TOASTS = 3;
const SHOWN_MILLISECONDS = { info: 4500, error: 9000 };
const WITH_ACTION = "with-action";

/** A passing message. It replaces one with the same words, and its action replaces an older one, now out of date. */
export const showToast: Notify = (message, { tone = "info", action } = {}) => {
  const shown = sonner.getToasts().filter((other): other is ToastT => !("dismiss" in other));
  // It is updated in place, since dismissing a toast that has not been drawn yet can miss it.
  const same = shown.find(({ title }) => title === message);
  const others = shown.filter((other) => other !== same);
  const kept = others.filter(({ className }) => !(action && className === WITH_ACTION)).slice(1 - MOST_TOASTS);
  for (const other of others) if (!kept.includes(other)) sonner.dismiss(other.id);
  const choose = (): void => {
    sonner.dismiss(id);
    action?.run();
  };
  const id = sonner(message, {
    ...(same && { id: same.id }),
    className: action && WITH_ACTION,
    duration: SHOWN_MILLISECONDS[tone],
    // This only turns off swiping, which would get in the way of selecting the text.
    dismissible: false,
    icon: tone === "error" && <CircleAlert aria-hidden />,
    action: (
      <>
        {action && (
          <Button size="small" onClick={choose}>
            {action.label}
          </Button>
        )}
        <DismissButton onClick={() => sonner.dismiss(id)} />
      </>
    ),
  });
};

export function Toaster(): ReactElement {
  return (
    <Sonner
      className="toaster"
      dir="ltr"
      position="bottom-center"
      expand
      hotkey={[]}
      toastOptions={{ unstyled: true, className: "floating toast" }}
    />
  );
}
