import { readFileSync, writeFileSync } from "node:fs";
import { REFERENCE, regenerate } from "./reference";

writeFileSync(REFERENCE, regenerate(readFileSync(REFERENCE, "utf8")));
