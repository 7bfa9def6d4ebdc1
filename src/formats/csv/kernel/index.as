export { BASES, BYTES, CODES, CURSOR, ENDS, LINES, MONTH_STARTS, ODD, OFFSETS, STARTS, VALIDITY, VALUES } from "./memory";
export { findMarks } from "./marks";
export { passRecords } from "./records";
export { findNulls, locate } from "./cells";
export { readFloats, readIntegers } from "./numbers";
export { readClocks, readDates, readDatetimes } from "./dates";
export { DIVISORS, readTemplates, TEMPLATE_BYTES } from "./templates";
export { readBooleans } from "./booleans";
export { copyText, encodeText, hasOddEdges, isAscii } from "./text";
