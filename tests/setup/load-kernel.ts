import code from "virtual:scan-kernel";
import { loadKernel } from "../../src/csv/kernel/kernel";

loadKernel(code);
