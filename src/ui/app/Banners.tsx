import type { ReactElement } from "react";
import { Button, DismissButton } from "../controls/Button";
import { Callout } from "../controls/Callout";
import { useView } from "../state/hooks";
import { usePage } from "../state/page";
import { clearBanner } from "../state/view";
import { saveDocumentFile } from "../widgets/file-dialogs";

export function Banners(): ReactElement[] {
  const page = usePage();
  return useView(({ banners }) => banners).map(({ topic, tone, message }) => (
    <div key={topic} className="banner" data-tone={tone} role={tone === "warning" ? "status" : undefined}>
      <Callout tone={tone}>{message}</Callout>
      {topic === "storage" && (
        <Button size="small" onClick={() => saveDocumentFile(page)}>
          Save as a file
        </Button>
      )}
      <DismissButton onClick={() => clearBanner(page.view, topic)} />
    </div>
  ));
}
