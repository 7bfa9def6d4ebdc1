// Keeps each release whole in a cache of its own. The page itself comes from the network when there is one, so a new
// release shows at the next load; a tab that is still on an older one finds its scripts in that release's cache.

/** Filled in by the build. `files` are relative to the page. */
declare const RELEASE: { id: string; entry: string; files: string[] };

// The project is checked against the page's types, which lack a service worker's.
interface ExtendableEvent {
  waitUntil(work: Promise<unknown>): void;
}
interface Events {
  install: ExtendableEvent;
  activate: ExtendableEvent;
  fetch: { request: Request; respondWith(response: Promise<Response>): void };
  message: ExtendableEvent & { data: unknown; source: { postMessage(message: string): void } };
}
declare const self: {
  registration: { scope: string; installing: unknown };
  clients: { claim(): Promise<void>; matchAll(options: { includeUncontrolled: true }): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): void;
};

const PAGE = self.registration.scope;
const FAMILY = `floe ${PAGE} `;
const CACHE = FAMILY + RELEASE.id;
const NETWORK_TIMEOUT_MILLISECONDS = 3000;

/** Assets are named by their content, so any release's copy will do. */
const isAsset = (url: string): boolean => url.startsWith(`${PAGE}assets/`);

async function fetchWhole(url: string): Promise<Response> {
  const kept = isAsset(url) ? await caches.match(url, { ignoreVary: true }) : undefined;
  const response = kept ?? (await fetch(url, { cache: isAsset(url) ? "default" : "no-cache" }));
  // Some hosts answer for a missing file with the page.
  const isFallbackPage = url !== PAGE && response.headers.get("Content-Type")?.startsWith("text/html");
  if (!response.ok || isFallbackPage) throw new Error(`${url} is not there.`);
  return response;
}

async function install(): Promise<void> {
  const page = await fetchWhole(PAGE);
  if (!(await page.clone().text()).includes(RELEASE.entry)) throw new Error("The host has another release's page.");
  const cache = await caches.open(CACHE);
  await Promise.all(RELEASE.files.map(async (file) => cache.put(PAGE + file, await fetchWhole(PAGE + file))));
  await cache.put(PAGE, page);
  await self.skipWaiting();
}

async function networkFirst(request: Request, url: string): Promise<Response> {
  const kept = await caches.match(url, { cacheName: CACHE, ignoreVary: true });
  const fresh = fetch(request, { cache: "no-cache" });
  if (!kept) return fresh;
  const late = new Promise<Response>((resolve) => setTimeout(resolve, NETWORK_TIMEOUT_MILLISECONDS, kept));
  return Promise.race([fresh.then((response) => (response.status < 400 ? response : kept)).catch(() => kept), late]);
}

/** Once the only open tab runs this release, nothing needs the others. */
async function dropOtherReleases(): Promise<void> {
  const tabs = (await self.clients.matchAll({ includeUncontrolled: true })).filter(({ url }) => url.startsWith(PAGE));
  const others = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  if (tabs.length === 1 && !self.registration.installing) await Promise.all(others.map((name) => caches.delete(name)));
}

/** Handles a tab's report of its script's URL. A script that no cache has is newer than this worker, not older. */
async function checkRelease(script: string, tab: Events["message"]["source"]): Promise<void> {
  if (script === PAGE + RELEASE.entry) return dropOtherReleases();
  if (!self.registration.installing && (await caches.match(script, { ignoreVary: true }))) tab.postMessage("outdated");
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("message", (event) =>
  event.waitUntil(event.data === "take over" ? self.skipWaiting() : checkRelease(String(event.data), event.source)),
);
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = request.url.replace(/[?#].*/, "").replace(/\/index\.html$/, "/");
  if (request.method !== "GET") return;
  if (isAsset(url)) event.respondWith(caches.match(url, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
  else if (url === PAGE || RELEASE.files.some((file) => PAGE + file === url)) {
    event.respondWith(networkFirst(request, url));
  }
});

export {};
