import { zipOf } from "../support/zip";
import type { Case } from "./cases";

const NAMES = {
  "western names": [Buffer.from("M\x84rz.csv", "latin1"), "übrig.csv"],
  "Japanese names": [Buffer.from("\x94\x84\x8f\xe3\x95\\.csv", "latin1")],
  "repeated names": ["d.csv", "d.csv", "d.csv"],
};

/** Zips whose members Python would not find by the names that Floe gives them. */
export function archiveCases(): Case[] {
  const zips = [
    ...Object.entries(NAMES).map(([title, names]) => [title, zipOf(names.map((name) => ({ name })))] as const),
    ["a Unicode path field", zipOf([{ name: "_.csv", unicode: ["_.csv", "Ω.csv"] }])] as const,
  ];
  return zips.map(([title, zip]) => ({
    name: `zip with ${title}`,
    files: { "a.zip": zip },
    code: 'pl.scan_csv("a.zip", include_file_paths="f")',
  }));
}
