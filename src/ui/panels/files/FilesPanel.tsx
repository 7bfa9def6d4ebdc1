import { FilePlus2, FolderPlus } from "lucide-react";
import type { ReactElement } from "react";
import { IconButton } from "../../controls/Button";
import { useModule } from "../../controls/use-module";
import { usePage } from "../../state/page";
import { openFilePicker, openFolderPicker } from "../../widgets/file-dialogs";
import "./files.css";

const loadLists = (): Promise<typeof import("./Lists")> => import("./Lists");

export function FilesPanel(): ReactElement {
  const page = usePage();
  const lists = useModule(loadLists);
  return (
    <div className="files-panel">
      <div className="files-heading">
        <h2 className="section-title">Files</h2>
        <IconButton size="small" icon={FilePlus2} label="Choose files" onClick={openFilePicker} />
        <IconButton size="small" icon={FolderPlus} label="Choose a folder" onClick={() => openFolderPicker(page)} />
      </div>
      {lists && <lists.Lists />}
    </div>
  );
}
