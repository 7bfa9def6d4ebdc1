import { Download, X } from "lucide-react";
import type { ReactElement } from "react";
import { useStore } from "zustand";
import { Button, IconButton } from "../../../controls/Button";
import { plural } from "../../../controls/format";
import { Menu, MenuHeading, MenuItem } from "../../../controls/Menu";
import { ProgressBar } from "../../../controls/ProgressBar";
import { usePage } from "../../../state/page";
import { type Downloadable, downloadOf, FORMATS, startDownload } from "./download";
import "./download.css";

/** With its header, a sheet of Excel holds one more. */
const MOST_SHEET_ROWS = 1_048_575;

/** Offers the rows as a file, once they are final; while one is being written, shows how far it is. */
export function DownloadMenu({ isFinal, ...rows }: Downloadable & { isFinal: boolean }): ReactElement {
  const page = usePage();
  const writing = useStore(downloadOf(page));
  if (writing) {
    return (
      <span className="hstack download-progress">
        <span title={writing.name}>Writing the file · {Math.floor(writing.share * 100)}%</span>
        <IconButton size="small" icon={X} label="Cancel the download" onClick={writing.cancel} />
        <ProgressBar label={`Progress of ${writing.name}`} share={writing.share} />
      </span>
    );
  }
  const final = isFinal ? rows.tables.filter(({ state }) => state === "final") : [];
  const rowCount = plural(
    final.reduce((sum, table) => sum + table.rowCount, 0),
    "row",
  );
  const overfillsSheet = final.some((table) => table.rowCount > MOST_SHEET_ROWS);
  const trigger = (
    <Button size="small" variant="ghost" icon={Download} disabled={final.length === 0} aria-label="Download rows">
      <span className="download-label">Download</span>
    </Button>
  );
  return (
    <Menu align="end" trigger={trigger}>
      <MenuHeading>
        {rows.scope === "archive" ? `A zip of ${plural(final.length, "file")}, each as` : `${rowCount} as`}
      </MenuHeading>
      {FORMATS.map((choice) => (
        <MenuItem
          key={choice.format}
          detail={
            choice.format === "spreadsheet" && overfillsSheet
              ? `Excel will open only the first ${plural(MOST_SHEET_ROWS, "row")}`
              : choice.detail
          }
          disabled={final.length === 0}
          onSelect={() => void startDownload(page, rows, choice)}
        >
          {choice.title}
        </MenuItem>
      ))}
    </Menu>
  );
}
