import type { PhysicalLine } from "../physical/describe";

const count = (rows: number): string => rows.toLocaleString("en");
const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;

function figuresOf({ estimatedRows, actuals }: PhysicalLine): string[] {
  const estimate = `estimated rows: ${count(estimatedRows)}`;
  if (!actuals) return [estimate];
  const { rowsOut, peakBytes, spilledBytes } = actuals;
  return [
    estimate,
    `rows: ${count(rowsOut)}`,
    ...(peakBytes > 0 ? [`peak memory: ${megabytes(peakBytes)}`] : []),
    ...(spilledBytes > 0 ? [`spilled: ${megabytes(spilledBytes)}`] : []),
  ];
}

/** Two lines a node: what it does, and how. */
export function physicalText(lines: PhysicalLine[]): string[] {
  return lines.flatMap((line) => {
    const indent = "  ".repeat(line.depth);
    return [
      `${indent}${line.role ? `${line.role}: ` : ""}${line.label}`,
      `${indent}| ${[line.method, ...figuresOf(line)].join("; ")}`,
    ];
  });
}
