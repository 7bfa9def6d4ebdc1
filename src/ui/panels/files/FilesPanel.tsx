import { FilePlus2, FolderPlus } from "lucide-react";
import type { ReactElement } from "react";
import { IconButton } from "../../controls/Button";
import { usePage } from "../../state/page";
import { openFilePicker, openFolderPicker } from "../../widgets/file-dialogs";
import { Lists } from "./Lists";
import "./files.css";

export function FilesPanel(): ReactElement {
  const page = usePage();

  return (
    <div className="files-panel">
      <div className="files-heading">
        <h2 className="section-title">Files</h2>
        <IconButton size="small" icon={FilePlus2} label="Choose files" onClick={openFilePicker} />
        <IconButton size="small" icon={FolderPlus} label="Choose a folder" onClick={() => openFolderPicker(page)} />
      </div>
      <Lists />
    </div>
  );
}
