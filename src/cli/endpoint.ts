import type { Endpoint } from "comlink";

type Listener = Parameters<Endpoint["addEventListener"]>[1];

interface Port {
  on(event: "message", handler: (data: unknown) => void): void;
  off(event: "message", handler: (data: unknown) => void): void;
  postMessage(message: unknown, transfer?: ArrayBuffer[]): void;
}

/** A worker thread, or its parent, as the event target that Comlink expects. */
export function endpointOf(port: Port): Endpoint {
  const handlers = new WeakMap<Listener, (data: unknown) => void>();
  return {
    postMessage: port.postMessage.bind(port),
    addEventListener: (_, listener) => {
      const handler = (data: unknown): void => {
        const event = new MessageEvent("message", { data });
        if ("handleEvent" in listener) listener.handleEvent(event);
        else listener(event);
      };
      handlers.set(listener, handler);
      port.on("message", handler);
    },
    removeEventListener: (_, listener) => {
      const handler = handlers.get(listener);
      if (handler) port.off("message", handler);
    },
  };
}
