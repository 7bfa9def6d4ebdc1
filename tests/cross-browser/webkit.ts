import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { installSystemPackage, onPath } from "../setup/system.mjs";
import { type Driver, type Tab, until } from "./driver";

/** Each program, and Debian's package of it. */
const PROGRAMS = { WebKitWebDriver: "webkit2gtk-driver", "xvfb-run": "xvfb", xauth: "xauth" };
const ENTER = "\uE007";

function installWebKit() {
  for (const [program, name] of Object.entries(PROGRAMS)) {
    if (!onPath(program)) installSystemPackage(name, true);
    if (!onPath(program)) throw new Error(`Could not get ${program}. On Debian it is in the package ${name}.`);
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** This browser asks where to save in a window that WebDriver cannot reach, so the file is taken from its link. */
const CATCH_DOWNLOAD = `{
  window.caught = null;
  window.blobs ??= new Map();
  window.makeUrl ??= URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    const url = makeUrl(blob);
    blobs.set(url, blob);
    return url;
  };
  HTMLAnchorElement.prototype.click = function () {
    const reader = new FileReader();
    reader.onload = () => (caught = { name: this.download, base64: reader.result.split("base64,")[1] });
    reader.readAsDataURL(blobs.get(this.href));
  };
}`;

type Send = (path: string, body?: object) => Promise<unknown>;

function tabOf(send: Send, close: Tab["close"]): Tab {
  const evaluate = (source: string) => send("/execute/sync", { script: `return ${source}`, args: [] });
  const act = (source: object) => send("/actions", { actions: [source] });
  return {
    goto: (url) => send("/url", { url }),
    reload: () => send("/refresh", {}),
    evaluate,
    click: (x, y) =>
      act({
        type: "pointer",
        id: "mouse",
        actions: [
          { type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 0 },
          { type: "pointerDown", button: 0 },
          { type: "pointerUp", button: 0 },
        ],
      }),
    type: (text) =>
      act({
        type: "key",
        id: "keyboard",
        actions: Array.from(text.replaceAll("\n", ENTER)).flatMap((value) => [
          { type: "keyDown", value },
          { type: "keyUp", value },
        ]),
      }),
    async upload(selector, paths) {
      const [element] = Object.values(await send("/element", { using: "css selector", value: selector }));
      await send(`/element/${String(element)}/value`, { text: paths.join("\n") });
    },
    async watchDownloads() {
      await evaluate(`(() => ${CATCH_DOWNLOAD})()`);
      return async () => {
        const caught = await evaluate("caught");
        return caught ? { name: caught.name, bytes: Buffer.from(caught.base64, "base64") } : undefined;
      };
    },
    close,
  };
}

/** The driver can wait for ever on a session that follows another, so each tab has a driver and a screen of its own. */
async function open(folder: string): Promise<Tab> {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", "-s", "-screen 0 1920x1200x24", "WebKitWebDriver", `--port=${port}`], {
    // A process group of its own, so that the screen and the browser end with it.
    detached: true,
    stdio: "ignore",
    // There is no graphics card, and drawing without one is quicker than imitating one.
    env: { ...process.env, TMPDIR: folder, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
  });
  const ended = once(driver, "exit");
  const stop = () => {
    if (driver.pid && driver.exitCode === null && !driver.signalCode) process.kill(-driver.pid);
  };
  process.once("exit", stop);
  const close = async () => {
    process.off("exit", stop);
    stop();
    await ended;
  };

  const send: Send = async (path, body) => {
    const request = { method: body ? "POST" : "GET", body: JSON.stringify(body), signal: AbortSignal.timeout(60_000) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request).catch((error) => {
      throw new Error(`${path}: ${String(error)}`);
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}. ${value.message}`);
    return value;
  };
  try {
    await until("WebKitWebDriver to start", () => send("/status").catch(() => null));
    const { sessionId } = await send("/session", { capabilities: {} });
    const inSession: Send = (path, body) => send(`/session/${sessionId}${path}`, body);
    await inSession("/window/rect", { width: 1700, height: 1000 });
    return tabOf(inSession, close);
  } catch (error) {
    await close();
    throw error;
  }
}

/** WebKitGTK, which is Safari's engine, over WebDriver on a virtual screen. */
export async function startWebKit(folder: string): Promise<Driver> {
  installWebKit();
  return { open: () => open(folder), close: async () => {} };
}
