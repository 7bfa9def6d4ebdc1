import type { PageState } from "../page";

export const LINK_PREFIX = "#q=";
export const EMBED_PREFIX = "#embed=";
export const EXAMPLE_PREFIX = "#example=";
export const CODE_PREFIX = "#code=";

/** Keeps a link in the address for as long as its query is unedited. After that the address names the stored query. */
export function updateAddress({ workspace, host }: PageState): void {
  const { address, key } = workspace.session;
  if (!host.isEmbedded) host.setAddress(address?.document === workspace.document ? address.hash : "", key);
}
