// Node decodes only the common part of CP949, GB18030 and some others, and gives wrong letters for the rest. The tables
// that mend this are large, so they are a script of their own, which a worker loads when a file needs it.
export { TextDecoder } from "@exodus/bytes/encoding.js";
