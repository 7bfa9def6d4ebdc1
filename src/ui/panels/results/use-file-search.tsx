import { type ReactElement, useState } from "react";
import { TextInput } from "../../controls/Input";

const FILES_THAT_NEED_SEARCH = 12;

/** The box that narrows a per-file result by name, if there are enough files to need one. */
export function useFileSearch(fileCount: number): { box: ReactElement | null; finds: (name: string) => boolean } {
  const [text, setText] = useState("");
  if (fileCount <= FILES_THAT_NEED_SEARCH) return { box: null, finds: () => true };
  const sought = text.trim().toLowerCase();
  return {
    box: (
      <TextInput
        className="results-search"
        label="Find a file"
        placeholder="Find a file"
        value={text}
        onChange={setText}
      />
    ),
    finds: (name) => sought === "" || name.toLowerCase().includes(sought),
  };
}
