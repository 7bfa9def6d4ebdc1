import code from "virtual:scan-kernel";
import { loadKernel } from "../../src/formats/csv/kernel/kernel";

loadKernel(code);
