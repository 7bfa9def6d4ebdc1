import { existsSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { Failure, UsageError } from "./failure";

const HOST = "127.0.0.1";
const USUAL_PORT = 4870;
const PAGE_FOLDER = "../page/";

function listen(server: Server, port: number): Promise<boolean> {
  return new Promise((resolve) => {
    server.once("error", () => resolve(false));
    server.listen(port, HOST, () => resolve(true));
  });
}

/** Serves the built page, and nothing else, on loopback. Gives its address. */
export async function serve(givenPort: string | undefined): Promise<string> {
  const port = Number(givenPort ?? USUAL_PORT);
  if (givenPort === "" || !Number.isInteger(port) || port < 0 || port > 65_535)
    throw new UsageError("--port takes a number up to 65535.");
  const folder = fileURLToPath(new URL(PAGE_FOLDER, import.meta.url));
  if (!existsSync(`${folder}index.html`)) throw new Failure("The page is not built. Run `npm run build` first.");
  const server = createServer(
    sirv(folder, {
      etag: true,
      // Assets are named by their content, so only the page itself needs checking for a new release.
      setHeaders: (response, path) =>
        response.setHeader("Cache-Control", path.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-cache"),
    }),
  );
  const isListening = (await listen(server, port)) || (givenPort === undefined && (await listen(server, 0)));
  const address = server.address();
  if (!isListening || address === null || typeof address === "string")
    throw new Failure(`Port ${port} is taken. Choose another with --port.`);
  return `http://${HOST}:${address.port}/`;
}
