import { clearBanner, showBanner } from "../shell/banner";
import { engine } from "../state/engine";
import { whenQuiet } from "../storage/quiet";
import { nameList } from "./placement";

// A run that finds its columns cached never goes to the disk, so it cannot tell that a file has changed there.

const QUIET_MILLISECONDS = 1500;
/** A look costs about a millisecond a file, which this keeps to a small share of the time. */
const REST_MILLISECONDS_A_FILE = 20;

let isDue = false;
let lookedAt = performance.now();

async function look(): Promise<void> {
  if (isDue) return;
  isDue = true;
  const rest = lookedAt + engine.getState().files.length * REST_MILLISECONDS_A_FILE - performance.now();
  await new Promise((resolve) => setTimeout(resolve, rest));
  await whenQuiet(QUIET_MILLISECONDS);
  isDue = false;
  lookedAt = performance.now();
  const { files } = engine.getState();
  const paths = await engine.changedFiles();
  if (engine.getState().files !== files || paths.length === 0) return;
  const [verb, them] = paths.length === 1 ? ["has", "it"] : ["have", "them"];
  const message = `${nameList(paths)} ${verb} been changed, moved or deleted on disk, so results may be out of date. Add ${them} again.`;
  showBanner({ topic: "files", tone: "warning", message });
}

/** Looks for changed files after each edit, and when the user comes back from another window. */
export function watchForChangedFiles(): void {
  let last = engine.getState();
  engine.subscribe(() => {
    const before = last;
    last = engine.getState();
    if (last.files !== before.files) {
      clearBanner("files");
      lookedAt = performance.now();
    }
    if ((last.revision !== before.revision || last.files !== before.files) && last.files.length > 0) void look();
  });
  window.addEventListener("focus", () => void look());
}
