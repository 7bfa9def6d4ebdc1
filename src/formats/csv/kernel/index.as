export { BASES, BYTES, CODES, CURSOR, ENDS, LINES, MONTH_STARTS, ODD, OFFSETS, STARTS, VALIDITY, VALUES } from "./memory";
export { findMarks } from "./marks";
export { passRecords } from "./records";
export { findNulls, locate } from "./cells";
export { readFloats, readIntegers } from "./numbers";
export { readTemplates } from "./templates";
export { readClocks, readDates, readDatetimes } from "./dates";
export { readBooleans } from "./booleans";
export { copyText, encodeText, hasOddEdges, isAscii } from "./text";
