const SLICE_MS = 12;

let lastBreath = 0;

/** A turn of the event loop. A message is used because nested timers wait 4 ms. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}

/** Lets waiting messages in, such as a cancel, if this thread has been busy for a while. */
export async function breathe(): Promise<void> {
  if (performance.now() - lastBreath < SLICE_MS) return;
  await nextTurn();
  lastBreath = performance.now();
}
