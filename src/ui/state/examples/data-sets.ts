import seattleWeather from "vega-datasets/data/seattle-weather.csv?raw";
import type { DroppedFile } from "../../../runtime/protocol";

// Made-up data for the examples. It is seeded, so an example always gives the same rows.

type Random = (below: number) => number;

function seeded(seed: number): Random {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Earlier items come up more often. */
function favouring<Item>(random: Random, items: Item[]): Item {
  return items[Math.min(random(items.length), random(items.length))];
}

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

function csv(name: string, lines: string[]): DroppedFile {
  return { path: `demo/${name}`, blob: new Blob([lines.join("\n"), "\n"]) };
}

const CITIES = "Lisbon Oslo Vienna Zürich Kraków Porto Ghent Turin Malmö Lyon Tartu Cork".split(" ");

const PRODUCTS = [
  "Trail jacket,Clothing,129.0",
  "Wool socks,Clothing,14.5",
  "Dome tent,Camping,249.0",
  "Head torch,Lighting,32.5",
  "Gas stove,Cooking,54.0",
  "Day pack,Bags,69.0",
  "Sleeping bag,Camping,139.0",
  "Steel flask,Cooking,24.5",
  "Dry bag,Bags,18.0",
  "Lantern,Lighting,39.0",
].map((details, index) => ({ sku: `P-${101 + index}`, details }));

/** Each has its rows in another order, since five copies of one file would be pointed out as a mistake. */
function five(): DroppedFile[] {
  const rows = ["1,", "2,ham", "3,spam"];
  return ["012", "021", "102", "120", "201"].map((order, index) =>
    csv(`part_${index}.csv`, ["foo,bar", ...Array.from(order, (at) => rows[Number(at)])]),
  );
}

function shop(): DroppedFile[] {
  const random = seeded(1);
  const order = (month: number, row: number): string =>
    [
      10_000 + month * 1000 + row,
      `2024-${twoDigits(month)}-${twoDigits(1 + Math.floor(row / 15))}`,
      favouring(random, CITIES),
      favouring(random, PRODUCTS).sku,
      favouring(random, [1, 2, 3, 4]),
      random(10) > 0 ? "paid" : favouring(random, ["refunded", "cancelled"]),
    ].join();
  return [
    ...times(6, (index) =>
      csv(`orders_2024-${twoDigits(index + 1)}.csv`, [
        "order_id,date,city,sku,qty,status",
        ...times(420, (row) => order(index + 1, row)),
      ]),
    ),
    csv("products.csv", ["sku,product,category,price", ...PRODUCTS.map(({ sku, details }) => `${sku},${details}`)]),
  ];
}

interface Invoice {
  day: string;
  month: string;
  city: string;
  amount: string;
}

/** How one month's export spells its header and its rows. */
const DRIFTS: { head: string[]; row: (invoice: Invoice) => string }[] = [
  { head: ["date,city,amount"], row: (i) => `2024-${i.month}-${i.day},${i.city},${i.amount}` },
  { head: ["city,amount,date"], row: (i) => `${i.city},${i.amount},2024-${i.month}-${i.day}` },
  { head: ["date;city;amount"], row: (i) => `${i.day}.${i.month}.2024;${i.city};${i.amount.replace(".", ",")}` },
  {
    head: ["Invoices for April", "", "Date,City,Amount"],
    row: (i) => `2024-${i.month}-${i.day},${i.city},${i.amount}`,
  },
  { head: ["date,city,amount,channel"], row: (i) => `2024-${i.month}-${i.day},${i.city},${i.amount},web` },
];

function drifting(): DroppedFile[] {
  const random = seeded(2);
  return DRIFTS.map(({ head, row }, index) => {
    const month = twoDigits(index + 1);
    const invoices = times(150 + random(100), () => ({
      month,
      day: twoDigits(1 + random(28)),
      city: favouring(random, CITIES),
      amount: ((500 + random(90_000)) / 100).toFixed(2),
    }));
    return csv(`export_2024-${month}.csv`, [...head, ...invoices.map(row)]);
  });
}

const TRIP_FILES = 6;
const TRIPS_A_FILE = 500_000;

function trips(): DroppedFile[] {
  const random = seeded(3);
  // Drawing from ready-made rows is several times quicker than spelling out three million.
  const details = times(50_000, () => {
    const minutes = 2 + Math.min(random(55), random(55));
    const km = (minutes * (15 + random(15))) / 100;
    return `,${favouring(random, CITIES)},${favouring(random, ["bike", "e-bike", "scooter"])},${minutes},${km}`;
  });
  return times(TRIP_FILES, (file) => {
    const lines = ["trip,city,vehicle,minutes,km"];
    for (let row = 1; row <= TRIPS_A_FILE; row++) {
      lines.push(String(file * TRIPS_A_FILE + row) + details[random(details.length)]);
    }
    return csv(`trips_${file}.csv`, lines);
  });
}

/** The only real data set. The package's licence list has this file as a US government data set. */
function weather(): DroppedFile[] {
  return [csv("seattle-weather.csv", [seattleWeather.trimEnd()])];
}

export const DATA_SETS = { five, shop, drifting, trips, weather };
export type DataSet = keyof typeof DATA_SETS;
