import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import sirv from "sirv";

/** A server on loopback that notes each request. */
export async function serve(listener: RequestListener) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    listener(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { host, origin: `http://${host}`, requests, close };
}

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
export const SUB_PATH = "/some/floe/";

/** The built page under a sub-path, with no header but the type. `release` may rename and rewrite its files. */
export function serveStatic(release = { fileOf: (path: string) => path, rewrite: (text: string) => text }) {
  return serve(({ url = "" }, response) => {
    try {
      if (!url.startsWith(SUB_PATH)) throw new Error("Outside the page");
      const file = release.fileOf(url.slice(SUB_PATH.length) || "index.html");
      const type = TYPES[extname(file)];
      const content = readFileSync(`dist/page/${file}`);
      response.writeHead(200, { "Content-Type": type ?? "application/octet-stream" });
      response.end(type ? release.rewrite(content.toString()) : content);
    } catch {
      response.writeHead(404).end();
    }
  });
}

/** The built page, under a policy that leaves out WebAssembly. */
export function serveWithoutWasm() {
  return serve(
    sirv("dist/page", { setHeaders: (response) => response.setHeader("Content-Security-Policy", "script-src 'self'") }),
  );
}
