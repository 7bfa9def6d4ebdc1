import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import react from "@vitejs/plugin-react";
import subsetFont from "subset-font";
import { type Plugin, transformWithOxc, type UserConfig } from "vite";
import { defineConfig } from "vitest/config";
import { compileKernel } from "./build/compile-kernel.mjs";

// React Flow, Radix and CodeMirror write styles at run time; scripts get no such leave.
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  // For scans that name URLs. The page asks before it fetches from a host.
  "connect-src 'self' https: http:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: () => [
    { tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content: POLICY }, injectTo: "head-prepend" },
  ],
};

const KERNEL = "virtual:scan-kernel";

/** The scanner's kernel is a few kilobytes, so it is inlined. */
const scanKernel = (): Plugin => ({
  name: "scan-kernel",
  resolveId: (id) => (id === KERNEL ? `\0${KERNEL}` : null),
  load: async (id) =>
    id === `\0${KERNEL}` ? `export default Uint8Array.of(${(await compileKernel()).join()});` : null,
});

const SERVICE_WORKER = "src/ui/app/service-worker.ts";

/** Writes the service worker beside the page, headed by the list of this release's files. */
const serviceWorker: Plugin = {
  name: "service-worker",
  apply: "build",
  enforce: "post",
  async generateBundle(_, bundle) {
    const { "index.html": html, ...assets } = bundle;
    const entry = Object.values(assets).find((file) => file.type === "chunk" && file.isEntry)?.fileName;
    const unhashed = readdirSync("public");
    const files = [...Object.keys(assets), ...unhashed].toSorted();
    const hash = createHash("sha256").update(files.join());
    for (const name of unhashed) hash.update(readFileSync(`public/${name}`));
    const id = hash
      .update(html.type === "asset" ? html.source : "")
      .digest("hex")
      .slice(0, 12);
    const { code } = await transformWithOxc(readFileSync(SERVICE_WORKER, "utf8"), SERVICE_WORKER);
    const source = `const RELEASE = ${JSON.stringify({ id, entry, files })};\n${code.replace(/^export \{\};$/m, "")}`;
    this.emitFile({ type: "asset", fileName: "service-worker.js", source });
  },
};

/** Those that browsers apply by default, and figures of one width. */
const FONT_FEATURES = ["kern", "mark", "mkmk", "ccmp", "locl", "calt", "liga", "rvrn", "tnum"];

/** The page uses only the middle of Inter's weights, and the rest is a third of the file. */
const narrowFont: Plugin = {
  name: "narrow-font",
  apply: "build",
  async generateBundle(_, bundle) {
    const characters = String.fromCodePoint(...Array.from({ length: 0xd800 }, (_, code) => code), 0xfeff, 0xfffd);
    for (const file of Object.values(bundle)) {
      if (file.type !== "asset" || !/inter-.*\.woff2$/.test(file.fileName)) continue;
      const variationAxes = { wght: { min: 400, max: 700, default: 400 } };
      file.source = await subsetFont(Buffer.from(file.source), characters, {
        targetFormat: "woff2",
        variationAxes,
        keepFeatures: FONT_FEATURES,
      });
    }
  },
};

// Compiling the kernel is most of a short build, which the bundler would warn of each time.
const checks = { bundlerTimings: false, moduleLevelDirective: false };

const page: UserConfig = {
  // The package ships its data files, but does not export them.
  resolve: { alias: { "vega-datasets/data": resolve("node_modules/vega-datasets/data") } },
  base: "./",
  plugins: [react(), contentSecurityPolicy, narrowFont, serviceWorker, scanKernel()],
  worker: {
    format: "es",
    plugins: () => [scanKernel()],
    // WebKit runs a worker's entry again when a lazy chunk imports it, so what they share is kept out of the entry.
    rolldownOptions: {
      checks,
      output: {
        codeSplitting: {
          groups: [{ name: "worker-shared", tags: ["$initial"], test: (id) => !id.endsWith(".worker.ts") }],
        },
      },
    },
  },
  build: {
    outDir: "dist/page",
    // The oldest browsers that public/check-browser.js lets in.
    target: ["chrome120", "firefox125", "safari17.4"],
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 900,
    rolldownOptions: {
      checks,
      // A file a panel, with all that it needs. Left alone they come as sixty, each a cost on the way to first rows.
      output: {
        codeSplitting: {
          groups: [
            { name: "shell", tags: ["$initial"], priority: 3 },
            {
              name: "results",
              test: /(app[\\/]Workbench|results[\\/]ResultsBody|sources[\\/]DataNotes)\.tsx/,
              priority: 2,
            },
            { name: "canvas", test: /panels[\\/]canvas[\\/]Canvas\.tsx/, priority: 1 },
            { name: "restore", test: /document[\\/]restore\.ts/, priority: 0.5 },
            { name: "forms", test: /(inspector[\\/]Inspector|canvas[\\/]StepMenu|app[\\/](Palette|HeaderMenu))\.tsx/ },
          ],
        },
      },
    },
  },
};

const command: UserConfig = {
  publicDir: false,
  plugins: [scanKernel()],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: "dist/cli",
    target: "node20",
    rolldownOptions: {
      input: { floe: "src/cli/floe.ts", worker: "src/cli/worker.ts" },
      // Beside the entries, since the command finds its worker and the page by its own address.
      output: { chunkFileNames: "[name]-[hash].js" },
      checks,
    },
  },
};

/** A worker loads this in the middle of its work, and only CommonJS can be loaded so in every Node. */
const decoder: UserConfig = {
  ...command,
  build: {
    ...command.build,
    emptyOutDir: false,
    rolldownOptions: { input: "src/cli/decoder.ts", output: { format: "cjs", entryFileNames: "decoder.cjs" }, checks },
  },
};

export default defineConfig(({ mode }) => ({
  ...(mode === "command" ? command : mode === "decoder" ? decoder : page),
  logLevel: "warn",
  test: { include: ["tests/unit/**/*.test.ts"], setupFiles: ["tests/setup/load-kernel.ts"], testTimeout: 60_000 },
}));
