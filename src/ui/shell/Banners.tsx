import type { ReactElement } from "react";
import { Button, DismissButton } from "../common/Button";
import { Callout } from "../common/Callout";
import { clearBanner, useBanners } from "./banner";
import { saveDocumentFile } from "./document-file";

export function Banners(): ReactElement[] {
  return useBanners().map(({ topic, tone, message }) => (
    <div key={topic} className="banner" data-tone={tone} role={tone === "warning" ? "status" : undefined}>
      <Callout tone={tone}>{message}</Callout>
      {topic === "storage" && (
        <Button size="small" onClick={saveDocumentFile}>
          Save as a file
        </Button>
      )}
      <DismissButton onClick={() => clearBanner(topic)} />
    </div>
  ));
}
