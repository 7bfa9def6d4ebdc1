import { hasBytesAt } from "../../io/ascii";
import { NULL } from "../../table/types";
import type { Format } from "../format";
import { widen } from "../schema/widen";
import { ArrowFile, type ArrowTypes } from "./file";
import { typeOfStored } from "./layout";

/** `ARROW1` and its padding start a file, and the marker of a first message starts a stream. */
const SIGNATURES = [new TextEncoder().encode("ARROW1\0\0"), [0xff, 0xff, 0xff, 0xff]];

/** The code that reads bytes is loaded when the first Arrow file is met. */
export const arrowFormat: Format<ArrowTypes> = {
  title: "an Arrow file",
  detect: (head) => SIGNATURES.some((signature) => hasBytesAt(head, 0, signature)),
  requestFor: () => null,
  inspect: async (file) => (await import("./inspect")).inspect(file),
  metadataOf: (file, _, layout) => new ArrowFile(file, layout),
  resolveColumn({ name, members }, _, isPerFile) {
    const ownTypes = members.map(({ file, index }) => typeOfStored(file.layout.fields[index].stored) ?? NULL);
    const widest = ownTypes.reduce(widen);
    const resolved = members.map((member, at) => {
      const type = isPerFile ? ownTypes[at] : widest;
      return { ...member, ownType: ownTypes[at], type, reading: type, readingKey: type };
    });
    return { name, type: widest, members: resolved };
  },
  loadNotices: async () => ({ find: (await import("./notices")).arrowNotices }),
  readSplit: async (...call) => (await import("./read-split")).readSplit(...call),
};
