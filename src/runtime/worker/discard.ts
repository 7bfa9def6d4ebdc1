let closedPort: MessagePort | undefined;

function canTransfer(buffer: object): buffer is { transfer(length: number): ArrayBuffer } {
  return "transfer" in buffer;
}

/**
 * Frees buffers that nothing will read again. Left to the collector, each thread's garbage grows to about 100 MB, which
 * is more than a small budget.
 */
export function discard(buffers: ArrayBuffer[]): void {
  const others: ArrayBuffer[] = [];
  for (const buffer of buffers) {
    if (canTransfer(buffer)) buffer.transfer(0);
    else others.push(buffer);
  }
  if (others.length === 0) return;
  // Node 20 has no `transfer`, but frees what is sent to a closed port.
  if (!closedPort) (closedPort = new MessageChannel().port1).close();
  closedPort.postMessage(null, others);
}
