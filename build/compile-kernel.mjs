import { readFileSync } from "node:fs";

const FOLDER = new URL("../src/formats/csv/kernel/", import.meta.url);
const OPTIONS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", "kernel.wasm"];

/**
 * Compiles the scanner's kernel. Its files end in .as, so that TypeScript's tools leave them alone.
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function compileKernel() {
  const { main } = await import("assemblyscript/asc");
  let binary = new Uint8Array(0);
  const { error } = await main(["index.ts", ...OPTIONS], {
    stderr: process.stderr,
    readFile: (name) =>
      name.endsWith(".ts") ? readFileSync(new URL(name.replace(/ts$/, "as"), FOLDER), "utf8") : null,
    writeFile: (_, contents) => void (binary = Uint8Array.from(contents)),
    listFiles: () => [],
  });
  if (error) throw error;
  return binary;
}
