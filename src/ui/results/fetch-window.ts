import { engine } from "../state/engine";
import type { FetchWindow } from "./grid/row-cache";

export const fetchWindow: FetchWindow = (table, range) => engine.window(table, range);
