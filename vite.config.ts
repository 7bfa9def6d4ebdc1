import { readFileSync } from "node:fs";
import react from "@vitejs/plugin-react";
import type { Plugin, UserConfig } from "vite";
import { defineConfig } from "vitest/config";

// React Flow, Radix and CodeMirror write styles at run time; scripts get no such leave.
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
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

const KERNEL = "virtual:marks-kernel";

/** Compiles the scanner's SIMD kernel. It is a few hundred bytes, so it is inlined. */
const marksKernel = (): Plugin => ({
  name: "marks-kernel",
  resolveId: (id) => (id === KERNEL ? `\0${KERNEL}` : null),
  async load(id) {
    if (id !== `\0${KERNEL}`) return null;
    const { compileString } = await import("assemblyscript/asc");
    const options = { optimizeLevel: 3, enable: ["simd"], runtime: "stub", importMemory: true, noAssert: true };
    const { binary, error, stderr } = await compileString(readFileSync("src/csv/marks.as", "utf8"), options);
    if (error || !binary) throw new Error(String(stderr));
    return `export default Uint8Array.of(${binary.join()});`;
  },
});

const page: UserConfig = {
  base: "./",
  plugins: [react(), contentSecurityPolicy, marksKernel()],
  worker: { format: "es", plugins: () => [marksKernel()] },
  build: {
    outDir: "dist/page",
    target: "es2023",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 900,
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
};

const command: UserConfig = {
  publicDir: false,
  plugins: [marksKernel()],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: "dist/cli",
    target: "node20",
    rolldownOptions: { input: { floe: "src/cli/main.ts", worker: "src/cli/worker.ts" } },
  },
};

export default defineConfig(({ mode }) => ({
  ...(mode === "command" ? command : page),
  logLevel: "warn",
  test: { include: ["tests/unit/**/*.test.ts"], testTimeout: 60_000 },
}));
