import { type ReactElement, useEffect, useState } from "react";

interface ToastOptions {
  tone?: "info" | "error";
  action?: { label: string; run: () => void };
}

export type Notify = (message: string, options?: ToastOptions) => void;

const TOAST_EVENT = "floe-toast";
const loadToaster = (): Promise<typeof import("./Toaster")> => import("./Toaster");

export const toast: Notify = (message, options) => {
  void loadToaster().then(({ showToast }) => {
    showToast(message, options);
    window.dispatchEvent(new Event(TOAST_EVENT));
  });
};

/** Loads the library with the first toast, or on the first touch so that its live region is there before any message. */
export function Toasts(): ReactElement | null {
  const [module, setModule] = useState<Awaited<ReturnType<typeof loadToaster>> | null>(null);
  useEffect(() => {
    const listening = new AbortController();
    const load = (): void => void loadToaster().then(setModule, () => undefined);
    for (const type of [TOAST_EVENT, "dragenter", "pointerdown", "keydown"])
      window.addEventListener(type, load, { once: true, capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  return module && <module.Toaster />;
}
