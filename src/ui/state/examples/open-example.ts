import { opening } from "../open/open";
import type { PageState } from "../page";
import type { Example } from "./examples";

export function openExample(page: PageState, { name }: Example): Promise<void> {
  return opening(page, async () => (await import("./load-example")).loadExample(page, name));
}
