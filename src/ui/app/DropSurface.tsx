import { FileDown } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { addDrop, addFiles } from "../state/files/add-files";
import { pastedFile, pickedFiles } from "../state/files/browser-files";
import { type PageState, usePage } from "../state/page";
import { FILE_INPUT_ID } from "../widgets/file-dialogs";
import "./drop-surface.css";

const holdsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;

function paste(page: PageState, event: ClipboardEvent): void {
  const { clipboardData, target, defaultPrevented } = event;
  const inField = target instanceof Element && target.closest("input, textarea, [contenteditable=true], [role=dialog]");
  if (!clipboardData || defaultPrevented || inField) return;
  // A spreadsheet puts a picture of the cells on the clipboard too.
  const files = pickedFiles(clipboardData).filter(({ blob }) => !blob.type.startsWith("image/"));
  const text = clipboardData.getData("text/plain");
  if (files.length === 0 && !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  if (files.length > 0) return void addFiles(page, files);
  const taken = new Set(page.engine.getState().files.map(({ path }) => path));
  // Cells are always split by tabs: in a single column of them, a comma is text.
  const areCells = clipboardData.getData("text/html").includes("<table");
  void addFiles(page, [pastedFile(text, taken)], areCells ? { choices: { separator: "\t" } } : {});
}

/** Takes files dropped or pasted anywhere in the window, and holds the page's file input. */
export function DropSurface(): ReactElement {
  const page = usePage();
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    // These listen in the capture phase, so that an editor under the pointer does not take a file as its text.
    const options = { signal: listening.signal, capture: true };
    const enter = (event: DragEvent): void => {
      if (!holdsFiles(event)) return;
      // This is needed on dragenter too, or the browser refuses a drop just after the page changes under the pointer.
      event.preventDefault();
      setOver(true);
    };
    const leave = (event: DragEvent): void => {
      if (event.relatedTarget === null) setOver(false);
    };
    const drop = (event: DragEvent): void => {
      if (!event.dataTransfer || !holdsFiles(event)) return;
      event.preventDefault();
      event.stopPropagation();
      setOver(false);
      void addDrop(page, event.dataTransfer);
    };
    window.addEventListener("dragenter", enter, options);
    window.addEventListener("dragleave", leave, options);
    window.addEventListener("dragover", enter, options);
    window.addEventListener("drop", drop, options);
    // This listens in the bubbling phase, so that every other paste handler comes first.
    window.addEventListener("paste", (event) => paste(page, event), { signal: listening.signal });
    return () => listening.abort();
  }, [page]);

  return (
    <>
      <input
        id={FILE_INPUT_ID}
        type="file"
        multiple
        aria-label="Add files"
        tabIndex={-1}
        className="visually-hidden drop-input"
        onChange={({ target }) => {
          const files = pickedFiles(target);
          target.value = "";
          if (files.length > 0) void addFiles(page, files);
        }}
      />
      {isOver && (
        <div className="drop-cover">
          <div className="floating vstack drop-sign">
            <FileDown aria-hidden />
            <strong>Drop to read</strong>
            <span className="muted">CSV and Arrow files, folders, .gz and .zip. They stay on this machine.</span>
          </div>
        </div>
      )}
    </>
  );
}
