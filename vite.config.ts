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

const page: UserConfig = {
  base: "./",
  plugins: [react(), contentSecurityPolicy],
  worker: { format: "es" },
  build: { outDir: "dist/page", target: "es2023", assetsInlineLimit: 0, chunkSizeWarningLimit: 900 },
};

const command: UserConfig = {
  publicDir: false,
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
