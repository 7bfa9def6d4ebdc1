import { create } from "zustand";

export interface Banner {
  topic: "opening" | "storage" | "files";
  tone: "warning" | "error";
  message: string;
}

/** Messages that stay until they are dismissed or no longer true, one a topic. */
export const useBanners = create<Banner[]>(() => []);

export function clearBanner(topic: Banner["topic"]): void {
  const others = useBanners.getState().filter((banner) => banner.topic !== topic);
  if (others.length < useBanners.getState().length) useBanners.setState(others, true);
}

export function showBanner(banner: Banner): void {
  clearBanner(banner.topic);
  useBanners.setState([...useBanners.getState(), banner], true);
}
