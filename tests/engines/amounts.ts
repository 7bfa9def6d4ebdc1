import type { ColumnChoice } from "../../src/formats/csv/options";
import type { ScanOptions } from "../../src/formats/options";
import type { Case } from "./cases";

// Numbers and text as exports spell them, which the second edition of the rules reads.

const table = (columns: Record<string, string[]>, separator = ",") => {
  const cells = Object.values(columns);
  const rows = cells[0].map((_, row) => cells.map((column) => column[row] ?? ""));
  const quoted = (text: string) =>
    text.includes(separator) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  return [Object.keys(columns), ...rows].map((row) => `${row.map(quoted).join(separator)}\n`).join("");
};
const choosing = (...columns: ColumnChoice[]): ScanOptions => ({ rules: 2, columns });

export const AMOUNTS: [name: string, files: Case["files"], options: ScanOptions][] = [
  [
    "amounts with points",
    {
      "a.csv": table({
        dollars: ["$1,259.00", "-$5", "($12.50)", "$(3.10)", " $ -   ", "$.50", "7", "#DIV/0!"],
        whole: ["Rs.1,200", "Rs. -5", "12-", "(7)", "Rs.0", "", "3", "NA"],
        share: ["12 %", "12.3%", "-0.07 %", "(5%)", "100%", "0", "33.3 %", ""],
        german: ["1.577,34 S", "2,22H", "0,50 € S", "3,00", "", "", "", ""],
        side: ["12.50 CR", "3.00 DR", "4.25Dr", "1,000.00 cr.", "0.00", "", "", ""],
        lettered: ["CHF 1'200.50", "1e3", "CHF 12.–", "-inf", "−2.5", "CHF -1", "", ""],
      }),
      "b.csv": table({ dollars: ["1.5"], whole: ["4"], share: ["1 %"], side: ["2.00 DR"], lettered: ["2"] }),
    },
    { rules: 2 },
  ],
  [
    "amounts with commas",
    {
      "a.csv": table(
        {
          euro: ["85,50 €", "1.200 €", "-1\u202f234,56\u00a0€", "6,25- €", "12,- €", "3 EUR"],
          kronor: ["1 200,00 kr", "-35,50 kr.", "kr. 7,00", "5,00 kr.-", "−1,00 kr", "#WERT!"],
          real: ["R$ 3,10", "-R$ 1.000,00", "R$ -2,00", "", "", ""],
        },
        ";",
      ),
    },
    { rules: 2 },
  ],
  [
    "amounts that are split",
    {
      "a.csv": table({
        paid: ["$5.00", "US$ 6", "-3.25 €", "7", "$8 CAD", "2 kr."],
        rate: ["4.8 ", "5.1 p", "-5.6 (b)", ": ", "2.5*", "3 °C"],
        id: ["a", "b", "c", "d", "e", "f"],
      }),
    },
    {
      ...choosing({ name: "paid", split: "currency" }, { name: "rate", split: "flag", nullValues: [": "] }),
      fileColumn: "file",
    },
  ],
  [
    "amounts with both marks, formulas and padding",
    {
      "a.csv": table({
        kg: ["1.250", "12,5", "3", "2,375"],
        sku: ['="0012"', '=""', "plain", '="a b"'],
        payee: ["BAKERY   ", "\u00a0CHEMIST\t", "   ", "x y"],
        credit: ["5.00", "2.00 CR", "1.50", ""],
      }),
    },
    choosing({ name: "kg", decimalMark: "either" }, { name: "payee", trim: true }),
  ],
];
