import scanKernel from "virtual:scan-kernel";
import { loadKernel } from "./csv/kernel/kernel";

/** A worker calls this once as it starts. Without the Wasm kernels, the readers give the same rows more slowly. */
export function loadKernels(): void {
  loadKernel(scanKernel);
}
