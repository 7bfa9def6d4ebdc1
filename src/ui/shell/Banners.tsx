import { X } from "lucide-react";
import type { ReactElement } from "react";
import { Button } from "../common/Button";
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
      <Button
        variant="ghost"
        size="small"
        className="icon-button"
        icon={X}
        aria-label="Dismiss"
        onClick={() => clearBanner(topic)}
      />
    </div>
  ));
}
