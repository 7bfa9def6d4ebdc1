import { useEffect, useState } from "react";
import { fitsInLink, MAX_LINK_LENGTH, packLink } from "../../document/link";
import { MAX_SAVED_BYTES, type SavedDocument } from "../../document/saved";
import { documentFile } from "../shell/document-file";

/** A document made ready to send. */
export interface Parcel {
  document: SavedDocument;
  /** Null if no browser would open so long a link. */
  payload: string | null;
  file: Blob;
}

async function wrapUp(document: SavedDocument): Promise<Parcel> {
  const file = documentFile(document);
  if (file.size > MAX_SAVED_BYTES) throw new Error("That is over 32 MB. Include fewer rows, or send the files apart.");
  const payload = fitsInLink(document) ? await packLink(document) : null;
  return { document, file, payload: payload !== null && payload.length < MAX_LINK_LENGTH ? payload : null };
}

/** Null until the latest `gather` is packed, so that a link with data never shows once the tick is gone. */
export function useParcel(gather: () => Promise<SavedDocument>): Parcel | Error | null {
  const [done, setDone] = useState<{ gather: typeof gather; outcome: Parcel | Error } | null>(null);
  useEffect(() => {
    let isLatest = true;
    void gather()
      .then(wrapUp)
      .catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))))
      .then((outcome) => isLatest && setDone({ gather, outcome }));
    return () => void (isLatest = false);
  }, [gather]);
  return done?.gather === gather ? done.outcome : null;
}
