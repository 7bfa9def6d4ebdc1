import { FilePlus2, FolderPlus } from "lucide-react";
import type { ReactElement } from "react";
import { IconButton } from "../common/Button";
import { useModule } from "../results/load";
import { openFilePicker, openFolderPicker } from "./add-files";
import "./files.css";

const loadLists = (): Promise<typeof import("./Lists")> => import("./Lists");

export function FilesPanel(): ReactElement {
  const lists = useModule(loadLists);
  return (
    <div className="files-panel">
      <div className="files-heading">
        <h2 className="section-title">Files</h2>
        <IconButton size="small" icon={FilePlus2} label="Choose files" onClick={openFilePicker} />
        <IconButton size="small" icon={FolderPlus} label="Choose a folder" onClick={openFolderPicker} />
      </div>
      {lists && <lists.Lists />}
    </div>
  );
}
