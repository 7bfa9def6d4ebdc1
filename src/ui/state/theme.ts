import { create } from "zustand";
import { readPreference, writePreference } from "./preferences";

export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

export const useTheme = create<Theme>(() => THEMES.find((theme) => theme === readPreference("theme")) ?? "system");

document.documentElement.dataset.theme = useTheme.getState();

export function setTheme(theme: Theme): void {
  useTheme.setState(theme, true);
  document.documentElement.dataset.theme = theme;
  writePreference("theme", theme);
}
