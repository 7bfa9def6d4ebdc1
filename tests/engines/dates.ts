import type { ScanOptions } from "../../src/formats/options";

// Dates, times and durations as exports write them, for awkward.ts.

/** One file with these columns, each padded with empty cells. */
function table(columns: Record<string, string[]>) {
  const cells = Object.values(columns);
  const rows = Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, row) =>
    [...cells.map((column) => (row < column.length ? `"${column[row]}"` : "")), row].join(","),
  );
  return { "a.csv": `${[[...Object.keys(columns), "n"].join(","), ...rows].join("\n")}\n` };
}

export const DATE_CASES: [name: string, files: Record<string, string>, options: ScanOptions][] = [
  [
    "dates in words",
    {
      ...table({
        day: ["1er févr. 2024", "lunes, 4 de marzo de 2024", "4 МАРТА 2024 г.", "2024.03.29.", "04-Mrz-69", "NA"],
        at: ["Mar 4, 2024, 6:15:09\u202fPM", "3/14/2024 12:41:17AM", "2024-12-31 24:00", " 2024-01-05 "],
      }),
      "b.csv": "day,at,n\n2. August 2024,4.3.2024 klo 18.15.09,1\n",
    },
    { rules: 2 },
  ],
  [
    "dates with zones",
    table({
      named: ["Jan 12, 2024 9:30:00 PM PST", "Wed Oct 10 20:19:24 +0000 2018", "2024-03-04 18:15:09,25 UTC+5:30"],
      unknown: ["2024-03-04 18:15 IST"],
      chosen: ["2024-03-04 18:15 CST", "2024-07-04 18:15 CDT"],
      clock: ["2024-03-31T21:40:00-04:00", "2024-03-31T21:40:00-04:00", "2024-03-31 21:40:00 +0930"],
    }),
    {
      rules: 2,
      columns: [
        { name: "chosen", timeZone: "North America" },
        { name: "clock", timeZone: "clock" },
      ],
    },
  ],
  [
    "dates from numbers",
    table({
      s: ["1705314600", "1705314600.25", "-5"],
      ms: ["1705314600250"],
      days: ["45292", "45351.5"],
      serial: ["45292.010416667"],
      born: ["4/17/52", "11/30/08"],
    }),
    {
      columns: [
        { name: "s", epoch: "s" },
        { name: "ms", epoch: "ms" },
        { name: "days", type: "Date", epoch: "excel" },
        { name: "serial", epoch: "excel1904" },
        { name: "born", latestYear: 2026 },
      ],
    },
  ],
  ["dates: times", table({ in: ["02:00 PM", "12:05am", "9:30:15.5", "7 pm"] }), { rules: 2 }],
  [
    "dates: durations",
    table({ took: ["26:10:00", "-0:30:00", "2 days 01:00:00"], lap: ["3:45.5", "75:30", "1:02:03"], code: ["0930"] }),
    {
      rules: 2,
      columns: [
        { name: "lap", type: "Duration", dateFormat: "%M:%S" },
        { name: "code", type: "Duration", dateFormat: "%H%M" },
      ],
    },
  ],
];
