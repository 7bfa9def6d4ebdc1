import { type LucideIcon, Monitor, Moon, Sun } from "lucide-react";
import type { Theme } from "../state/view";

export const THEME_CHOICES: Record<Theme, { title: string; icon: LucideIcon }> = {
  system: { title: "System theme", icon: Monitor },
  light: { title: "Light theme", icon: Sun },
  dark: { title: "Dark theme", icon: Moon },
};
