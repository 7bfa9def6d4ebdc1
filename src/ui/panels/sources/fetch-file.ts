/** Why a URL gave no file. `isRedirect` means that it may, if the user lets the request be sent on. */
export interface DownloadFault {
  message: string;
  isRedirect?: boolean;
}

export type Downloaded = { blob: Blob; host: string } | DownloadFault;

const WEB_PAGE = /^\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>]|head[\s>]|body[\s>])/i;
const INSTEAD = "Download the file yourself and drop it here.";

/** Null for an address that cannot be parsed or that carries a password. */
export function fetchable(source: string): URL | null {
  const url = URL.canParse(source) ? new URL(source) : null;
  return url && url.username === "" && url.password === "" ? url : null;
}

/**
 * Guesses why a request failed. The browser does not say, and a second request to find out could be redirected to
 * another host.
 */
function unanswered({ host, protocol }: URL): string {
  if (!navigator.onLine) return `You are offline, so ${host} cannot be reached.`;
  if (protocol === "http:" && location.protocol === "https:") {
    return `${host} gave no answer. A page on https may read only https addresses. ${INSTEAD}`;
  }
  return `${host} does not let other sites read this file (CORS), or is not answering. ${INSTEAD}`;
}

function refusal({ host }: URL, status: number): string {
  if (status === 404 || status === 410) return `${host} has no file at this address (${status}). It may have moved.`;
  if (status === 401 || status === 403) {
    return `${host} wants a login for this file (${status}), and Floe sends none. ${INSTEAD}`;
  }
  return `${host} answered with an error (${status}).`;
}

/** Sends no cookies and no referrer. Where a redirect leads is hidden from pages, so none is followed unasked. */
export async function downloadFile(url: URL, followsRedirects: boolean, signal: AbortSignal): Promise<Downloaded> {
  const redirect = followsRedirects ? "follow" : "manual";
  let response: Response;
  let blob: Blob;
  try {
    response = await fetch(url, { credentials: "omit", referrerPolicy: "no-referrer", redirect, signal });
  } catch {
    return { message: signal.aborted ? "The download was stopped." : unanswered(url) };
  }
  if (response.type === "opaqueredirect") {
    return { message: `${url.host} redirects to another address, which may be on another host.`, isRedirect: true };
  }
  if (!response.ok) return { message: refusal(url, response.status) };
  try {
    blob = await response.blob();
  } catch {
    const broken = "The download broke off before the end, so none of it is used.";
    return { message: signal.aborted ? "The download was stopped." : broken };
  }
  const start = await blob.slice(0, 1024).text();
  if (WEB_PAGE.test(start) || (blob.type.startsWith("text/html") && start.trimStart().startsWith("<"))) {
    return { message: "This is a web page, not a CSV file. Use the address of its raw file or download link." };
  }
  return { blob, host: new URL(response.url).host };
}
