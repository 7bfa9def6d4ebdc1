import { useEffect, useState } from "react";
import { fitsInLink, MAX_LINK_LENGTH, packLink } from "../../../document/link";
import { MAX_SAVED_BYTES, type SavedDocument } from "../../../document/saved";
import { documentFile } from "../../state/open/document-file";

/** A document packed as a link's payload and as a file. */
export interface PackedDocument {
  document: SavedDocument;
  /** Null if no browser would open so long a link. */
  payload: string | null;
  file: Blob;
}

async function pack(document: SavedDocument): Promise<PackedDocument> {
  const file = documentFile(document);
  if (file.size > MAX_SAVED_BYTES) throw new Error("That is over 32 MB. Include fewer rows, or send the files apart.");
  const payload = fitsInLink(document) ? await packLink(document) : null;
  return { document, file, payload: payload !== null && payload.length < MAX_LINK_LENGTH ? payload : null };
}

/**
 * Null until the latest document is packed, so that a link with data never shows after the user has unticked the data.
 */
export function usePacked(makeDocument: () => Promise<SavedDocument>): PackedDocument | Error | null {
  const [done, setDone] = useState<{ makeDocument: typeof makeDocument; outcome: PackedDocument | Error } | null>(null);
  useEffect(() => {
    let isLatest = true;
    void makeDocument()
      .then(pack)
      .catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))))
      .then((outcome) => isLatest && setDone({ makeDocument, outcome }));
    return () => void (isLatest = false);
  }, [makeDocument]);
  return done?.makeDocument === makeDocument ? done.outcome : null;
}
