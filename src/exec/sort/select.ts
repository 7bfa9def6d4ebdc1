/** Below this many values, sorting them is as quick. */
const FEW = 12;

function insertionSort(values: Float64Array, first: number, last: number): void {
  for (let next = first + 1; next <= last; next++) {
    const value = values[next];
    let at = next;
    for (; at > first && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** Moves the values below `pivot` to the front with no branch on the data, and gives where the others start. */
function moveBelow(values: Float64Array, first: number, last: number, pivot: number): number {
  let end = first;
  for (let at = first; at <= last; at++) {
    const value = values[at];
    values[at] = values[end];
    values[end] = value;
    end += +(value < pivot);
  }
  return end;
}

function moveEqual(values: Float64Array, first: number, last: number, pivot: number): number {
  let end = first;
  for (let at = first; at <= last; at++) {
    const value = values[at];
    values[at] = values[end];
    values[end] = value;
    end += +(value === pivot);
  }
  return end;
}

/**
 * The value that would stand at `place` if `start` up to `end` were sorted. It puts it there, with none larger before it
 * and none smaller after. There must be no NaN.
 */
export function select(values: Float64Array, start: number, end: number, place: number): number {
  let [first, last] = [start, end - 1];
  // Should the pivots keep falling badly, a sort bounds the time.
  for (let tries = 2 * (32 - Math.clz32(end - start)); last - first >= FEW; tries--) {
    if (tries === 0) return values.subarray(first, last + 1).sort()[place - first];
    const [a, b, c] = [values[first], values[(first + last) >> 1], values[last]];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    const split = moveBelow(values, first, last, pivot);
    if (place < split) last = split - 1;
    else if (split > first) first = split;
    else if (place < (first = moveEqual(values, first, last, pivot))) return values[place];
  }
  insertionSort(values, first, last);
  return values[place];
}
