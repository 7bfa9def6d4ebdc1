/** Scratch files in memory. `open` has those that have not been removed, and writes fail past `capacity`. */
export function memorySpill(capacity = Infinity) {
  const disk = { open: new Set(), written: 0 };
  const spill = async () => {
    let data = new Uint8Array(0);
    const file = {
      write(bytes, at) {
        if ((disk.written += bytes.length) > capacity) throw new Error("No space left on device");
        if (at + bytes.length > data.length) {
          const larger = new Uint8Array(2 * (at + bytes.length));
          larger.set(data);
          data = larger;
        }
        data.set(bytes, at);
      },
      read: (into, at) => into.set(data.subarray(at, at + into.length)),
      remove: () => void disk.open.delete(file),
    };
    disk.open.add(file);
    return file;
  };
  return { spill, disk };
}
