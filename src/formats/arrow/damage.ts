import { UnreadableFile } from "../../io/errors";

const DAMAGED = "is a damaged or cut-off Arrow file. Download or write it again.";

/** Every size and offset in a file is checked before it is used. */
export function checkSound(isSound: unknown): asserts isSound {
  if (!isSound) throw new UnreadableFile(DAMAGED);
}

/** A read outside a buffer, or of a size that no buffer can have, also means that the file is damaged. */
export async function reportingDamage<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof RangeError && error.constructor === RangeError ? new UnreadableFile(DAMAGED) : error;
  }
}
