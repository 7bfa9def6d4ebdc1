import { homedir } from "node:os";
import { sep } from "node:path";
import { folderGlob } from "../runtime/files/glob";
import { statOf } from "./walk";

/** The ways in which a path may be meant, the most literal first, each with slashes. */
export function spellingsOf(path: string): string[] {
  const slashed = path.replaceAll("\\", "/");
  const atHome = slashed.replace(/^~(?=\/|$)/, () => homedir().replaceAll(sep, "/"));
  // Outside Windows a backslash may be part of a name.
  return [...new Set([sep === "/" ? path : slashed, slashed, atHome])];
}

/** The first spelling that is there. */
export function existingPath(path: string): string {
  return spellingsOf(path).find(statOf) ?? path;
}

/** A shell leaves `~` alone in `--output=~/a.csv`. */
export function outputPath(path: string): string {
  return /^~[\\/]/.test(path) && !statOf("~") ? homedir() + sep + path.slice(2) : path;
}

/** A folder among the command's arguments stands for every file in it, of whatever kind. */
export function asSource(given: string): string {
  const path = existingPath(given);
  return statOf(path)?.isDirectory() && given !== "-" ? folderGlob(path) : path;
}
