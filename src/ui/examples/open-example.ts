import { opening } from "../shell/address";
import type { Example } from "./examples";

export function openExample({ name }: Example): Promise<void> {
  return opening(async () => (await import("./load-example")).loadExample(name));
}
