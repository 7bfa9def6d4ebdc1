export { toDot } from "./dot";
export { planLabel } from "./label";
export { toExplainText } from "./text";
