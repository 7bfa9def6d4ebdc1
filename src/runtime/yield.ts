const SLICE_MS = 20;

let lastYield = 0;
let channel: MessageChannel | null = null;
const waiting: (() => void)[] = [];

/** A turn of the event loop. In a browser that takes a message, because nested timers wait 4 ms. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    if (channel === null) {
      channel = new MessageChannel();
      channel.port1.addEventListener("message", () => waiting.shift()?.());
      channel.port1.start();
    }
    waiting.push(resolve);
    channel.port2.postMessage(null);
  });
}

/** Lets waiting messages in, such as a cancel, if this thread has been busy for a while. */
export async function yieldIfBusy(): Promise<void> {
  if (performance.now() - lastYield < SLICE_MS) return;
  await nextTurn();
  lastYield = performance.now();
}
