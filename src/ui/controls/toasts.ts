import { create } from "zustand";

export interface ToastOptions {
  tone?: "info" | "error";
  action?: { label: string; run: () => void };
}

export type Notify = (message: string, options?: ToastOptions) => void;

export interface Toast extends ToastOptions {
  id: number;
  message: string;
}

const MOST_TOASTS = 3;
let serial = 0;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

/** A passing message. It replaces one with the same words, and its action replaces an older one, now out of date. */
export function toast(message: string, options: ToastOptions = {}): void {
  const others = useToasts
    .getState()
    .toasts.filter((other) => other.message !== message && !(other.action && options.action));
  useToasts.setState({ toasts: [...others, { id: ++serial, message, ...options }].slice(-MOST_TOASTS) });
}

export function dismissToast(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other.id !== id) }));
}
