// Small settings kept in the browser. Where storage is blocked or full they last only for the visit.

export function readPreference(name: string): string | null {
  try {
    return localStorage.getItem(`floe.${name}`);
  } catch {
    return null;
  }
}

export function writePreference(name: string, value: string): boolean {
  try {
    localStorage.setItem(`floe.${name}`, value);
    return true;
  } catch {
    return false;
  }
}
