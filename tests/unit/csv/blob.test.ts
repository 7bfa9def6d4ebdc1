import { expect, test } from "vitest";
import { openBlob } from "../../../src/csv/bytes/blob";

test("a read that is never answered goes on from where it stopped", async () => {
  const file = new Blob(["abcdef"]);
  file.stream = () => new ReadableStream({ type: "bytes", start: (source) => source.enqueue(Uint8Array.of(97, 98)) });
  let text = "";
  for await (const piece of openBlob(file, 0, file.size)) text += new TextDecoder().decode(piece);
  expect(text).toBe("abcdef");
});
