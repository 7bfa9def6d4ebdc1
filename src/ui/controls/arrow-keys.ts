import type { Position } from "../../document/document";

export interface Box extends Position {
  width: number;
  height: number;
}

const DIRECTIONS = new Map([
  ["ArrowUp", { x: 0, y: -1 }],
  ["ArrowDown", { x: 0, y: 1 }],
  ["ArrowLeft", { x: -1, y: 0 }],
  ["ArrowRight", { x: 1, y: 0 }],
]);

export function directionOf(key: string): Position | undefined {
  return DIRECTIONS.get(key);
}

/** The nearest node that way, favouring those straight ahead. */
export function neighbourOf(boxes: Map<string, Box>, id: string, way: Position): string | undefined {
  const from = boxes.get(id);
  if (!from) return undefined;
  const candidates = [...boxes].flatMap(([other, box]) => {
    const [dx, dy] = [box.x - from.x, box.y + box.height / 2 - from.y - from.height / 2];
    const ahead = dx * way.x + dy * way.y;
    const aside = Math.abs(dx * way.y + dy * way.x);
    return ahead > 8 ? [{ other, cost: ahead + aside * (way.x === 0 ? 0.3 : 3) }] : [];
  });
  return candidates.sort((a, b) => a.cost - b.cost).at(0)?.other;
}
