import { toast } from "../controls/toasts";
import type { PageState } from "../state/page";
const IDLE_MILLISECONDS = 3000;
const NUDGE_MILLISECONDS = 2000;

/** Has the service worker cache this release, once the page is idle. */
export async function prepareOffline({ activity }: PageState): Promise<void> {
  await activity.idleFor(IDLE_MILLISECONDS);
  try {
    const workers = navigator.serviceWorker;
    const tellRelease = (): void =>
      workers.controller?.postMessage(document.querySelector<HTMLScriptElement>("script[type=module]")?.src);
    workers.addEventListener("controllerchange", tellRelease);
    workers.onmessage = ({ data }) => {
      if (data !== "outdated") return;
      toast("A new version of Floe is ready.", { action: { label: "Reload", run: () => location.reload() } });
    };
    await workers.register("./service-worker.js");
    tellRelease();
    // Where service workers are blocked, registering may give nothing back, and this never comes.
    const registration = await workers.ready;
    // Chromium can leave a release waiting if the old worker was woken just as it was to hand over.
    setInterval(() => registration.waiting?.postMessage("take over"), NUDGE_MILLISECONDS);
    // Registering again does not check for a new release, and the browser's own check may come much later.
    await registration.update();
  } catch {
    // Without storage, or on a plain http host, there is no service worker, and the page needs the network.
  }
}
