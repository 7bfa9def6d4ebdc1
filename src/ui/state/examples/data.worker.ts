import { expose } from "comlink";
import { DATA_SETS } from "./data-sets";

expose(DATA_SETS);
