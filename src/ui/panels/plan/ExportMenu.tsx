import { Copy, Download, FileCode, FileImage, FileText, Image } from "lucide-react";
import type { ReactElement } from "react";
import { IconButton } from "../../controls/Button";
import { Menu, MenuItem, MenuSeparator } from "../../controls/Menu";
import { savePng, saveSvg } from "../../controls/picture";
import { copyText, download } from "../../controls/save";
import { toast } from "../../controls/toasts";
import { svgText } from "./svg-text";

/** The whole plan as text, even if only part is drawn. Each returns null if the query has changed meanwhile. */
export interface Texts {
  dot: () => Promise<string | null>;
  explain?: () => Promise<string | null>;
}

interface ExportMenuProps {
  title: string;
  drawing: SVGSVGElement | null;
  texts: Texts;
}

async function withText(make: Texts["dot"], act: (text: string) => unknown): Promise<void> {
  const text = await make();
  if (text === null) toast("The query has changed. Try again once its plan shows.", { tone: "error" });
  else act(text);
}

export function ExportMenu({ title, drawing, texts: { dot, explain } }: ExportMenuProps): ReactElement {
  const stem = title
    .replace(/\.\w+$/, "")
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]+/gu, "-");
  const name = stem.includes("plan") ? stem : `plan-${stem}`;
  const save = (make: Texts["dot"], extension: string): void =>
    void withText(make, (text) => download(name + extension, new Blob([text, "\n"], { type: "text/plain" })));
  const savePicture = (svg: SVGSVGElement): void =>
    void savePng(svgText(svg), svg.viewBox.baseVal.width, svg.viewBox.baseVal.height, name);
  return (
    <Menu align="end" trigger={<IconButton size="small" icon={Download} label={`Export: ${title}`} />}>
      <MenuItem icon={FileImage} disabled={!drawing} onSelect={() => drawing && saveSvg(svgText(drawing), name)}>
        SVG
      </MenuItem>
      <MenuItem icon={Image} disabled={!drawing} onSelect={() => drawing && savePicture(drawing)}>
        PNG
      </MenuItem>
      <MenuItem icon={FileCode} detail="For Graphviz" onSelect={() => save(dot, ".dot")}>
        DOT
      </MenuItem>
      {explain && (
        <>
          <MenuItem icon={FileText} detail="As Polars' explain() writes it" onSelect={() => save(explain, ".txt")}>
            Text
          </MenuItem>
          <MenuSeparator />
          <MenuItem icon={Copy} onSelect={() => void withText(explain, (text) => copyText(text, "Copied the plan."))}>
            Copy as text
          </MenuItem>
        </>
      )}
    </Menu>
  );
}
