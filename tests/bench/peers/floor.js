let buffer = new ArrayBuffer(2 << 20);

self.onmessage = async ({ data: blob }) => {
  const reader = blob.stream().getReader({ mode: "byob" });
  for (let left = blob.size; left > 0;) {
    const { value } = await reader.read(new Uint8Array(buffer));
    left -= value.length;
    buffer = value.buffer;
  }
  self.postMessage(null);
};
