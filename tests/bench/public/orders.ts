// Tables with the columns, sizes, keys and value ranges of TPC-H at scale 0.5. The rows are not those of its generator.
import { join } from "node:path";
import { csvFile, randomSource, writeCsv } from "./write";

const [SUPPLIERS, PARTS, CUSTOMERS, ORDERS] = [5000, 100_000, 75_000, 750_000];

const NATIONS =
  "ALGERIA,ARGENTINA,BRAZIL,CANADA,EGYPT,ETHIOPIA,FRANCE,GERMANY,INDIA,INDONESIA,IRAN,IRAQ,JAPAN,JORDAN,KENYA,MOROCCO,MOZAMBIQUE,PERU,CHINA,ROMANIA,SAUDI ARABIA,VIETNAM,RUSSIA,UNITED KINGDOM,UNITED STATES".split(
    ",",
  );
const REGIONS = ["AFRICA", "AMERICA", "ASIA", "EUROPE", "MIDDLE EAST"];
const COLOURS =
  "almond antique aquamarine azure beige bisque black blanched blue blush brown burlywood burnished chartreuse chiffon chocolate coral cornflower cornsilk cream cyan dark deep dim dodger drab firebrick floral forest frosted gainsboro ghost goldenrod green grey honeydew hot indian ivory khaki lace lavender lawn lemon light lime linen magenta maroon medium metallic midnight mint misty moccasin navajo navy olive orange orchid pale papaya peach peru pink plum powder puff purple red rose rosy royal saddle salmon sandy seashell sienna sky slate smoke snow spring steel tan thistle tomato turquoise violet wheat white yellow".split(
    " ",
  );
const [ADVERBS, ADJECTIVES, NOUNS, VERBS, PREPOSITIONS] = [
  "slyly carefully furiously quickly blithely fluffily boldly evenly finally quietly",
  "regular final ironic even special pending bold express unusual silent idle busy",
  "packages requests accounts deposits foxes ideas theodolites instructions dependencies excuses platelets asymptotes",
  "sleep wake are cajole haggle nag use boost affix detect integrate nod",
  "about above across after against along among around",
].map((words) => words.split(" "));
const SEGMENTS = ["AUTOMOBILE", "BUILDING", "FURNITURE", "MACHINERY", "HOUSEHOLD"];
const PRIORITIES = ["1-URGENT", "2-HIGH", "3-MEDIUM", "4-NOT SPECIFIED", "5-LOW"];
const INSTRUCTIONS = ["DELIVER IN PERSON", "COLLECT COD", "NONE", "TAKE BACK RETURN"];
const MODES = ["REG AIR", "AIR", "RAIL", "SHIP", "TRUCK", "MAIL", "FOB"];
const TYPE_WORDS = [
  "STANDARD SMALL MEDIUM LARGE ECONOMY PROMO",
  "ANODIZED BURNISHED PLATED POLISHED BRUSHED",
  "TIN NICKEL BRASS STEEL COPPER",
];
const CONTAINER_WORDS = ["SM LG MED JUMBO WRAP", "CASE BOX BAG JAR PKG PACK CAN DRUM"];

const DAYS = Array.from({ length: 2557 }, (_, day) => new Date(Date.UTC(1992, 0, 1 + day)).toISOString().slice(0, 10));
const TODAY = DAYS.indexOf("1995-06-17");

const money = (cents: number) => (cents / 100).toFixed(2);
const numbered = (name: string, key: number) => `${name}#${String(key).padStart(9, "0")}`;
const priceOf = (part: number) => 90_000 + (Math.floor(part / 10) % 20_001) + 100 * (part % 1000);
const supplierOf = (part: number, choice: number) =>
  ((part + choice * (SUPPLIERS / 4 + Math.floor((part - 1) / SUPPLIERS))) % SUPPLIERS) + 1;
const titles = (prefix: string, names: string) => names.replaceAll(/\w+/g, `${prefix}_$&`);

export function writeOrders(folder: string) {
  const { between, oneOf } = randomSource(110);
  const subject = () =>
    `${oneOf(["", "", `${oneOf(ADVERBS)} `, `${oneOf(ADJECTIVES)}, `])}${oneOf(ADJECTIVES)} ${oneOf(NOUNS)}`;
  const sentence = () =>
    `${subject()} ${oneOf(VERBS)} ${oneOf([oneOf(ADVERBS), `${oneOf(PREPOSITIONS)} the ${subject()}`])}${oneOf([".", ".", ".", ";", "!"])}`;
  // A comment is a stretch of one long text, cut without regard to its words.
  const prose = Array.from({ length: 400_000 }, sentence).join(" ");
  const comment = (least: number, most: number) => {
    const start = between(0, prose.length - most);
    return `"${prose.slice(start, start + between(least, most))}"`;
  };
  const phrase = (choices: string[]) => choices.map((words) => oneOf(words.split(" "))).join(" ");
  const contact = () => {
    const address = Array.from({ length: between(10, 40) }, () => between(0, 35).toString(36)).join("");
    const nation = between(0, 24);
    const phone = [nation + 10, between(100, 999), between(100, 999), between(1000, 9999)].join("-");
    return `"${address}",${nation},${phone},${money(between(-99_999, 999_999))}`;
  };
  const write = (name: string, header: string, rows: number, lineOf: (row: number) => string) =>
    writeCsv(join(folder, `${name}.csv`), header, rows, lineOf);

  write(
    "region",
    titles("r", "regionkey,name,comment"),
    5,
    (row) => `${row - 1},${REGIONS[row - 1]},${comment(31, 115)}`,
  );
  write(
    "nation",
    titles("n", "nationkey,name,regionkey,comment"),
    25,
    (row) => `${row - 1},${NATIONS[row - 1]},${row % 5},${comment(31, 114)}`,
  );
  write(
    "supplier",
    titles("s", "suppkey,name,address,nationkey,phone,acctbal,comment"),
    SUPPLIERS,
    (key) => `${key},${numbered("Supplier", key)},${contact()},${comment(25, 100)}`,
  );
  write(
    "customer",
    titles("c", "custkey,name,address,nationkey,phone,acctbal,mktsegment,comment"),
    CUSTOMERS,
    (key) => `${key},${numbered("Customer", key)},${contact()},${oneOf(SEGMENTS)},${comment(29, 116)}`,
  );
  write("part", titles("p", "partkey,name,mfgr,brand,type,size,container,retailprice,comment"), PARTS, (key) => {
    const name = Array.from({ length: 5 }, () => oneOf(COLOURS)).join(" ");
    const maker = between(1, 5);
    return `${key},${name},Manufacturer#${maker},Brand#${maker}${between(1, 5)},${phrase(TYPE_WORDS)},${between(1, 50)},${phrase(CONTAINER_WORDS)},${money(priceOf(key))},${comment(5, 22)}`;
  });
  write("partsupp", titles("ps", "partkey,suppkey,availqty,supplycost,comment"), 4 * PARTS, (row) => {
    const part = Math.ceil(row / 4);
    return `${part},${supplierOf(part, (row - 1) % 4)},${between(1, 9999)},${money(between(100, 100_000))},${comment(49, 198)}`;
  });

  const items = csvFile(
    join(folder, "lineitem.csv"),
    titles(
      "l",
      "orderkey,partkey,suppkey,linenumber,quantity,extendedprice,discount,tax,returnflag,linestatus,shipdate,commitdate,receiptdate,shipinstruct,shipmode,comment",
    ),
  );
  write(
    "orders",
    titles("o", "orderkey,custkey,orderstatus,totalprice,orderdate,orderpriority,clerk,shippriority,comment"),
    ORDERS,
    (row) => {
      // Only the first 8 of every 32 keys are used, and a third of the customers order nothing.
      const key = ((row >> 3) << 5) | (row & 7);
      const customer = 3 * between(0, CUSTOMERS / 3 - 1) + between(1, 2);
      const day = between(0, DAYS.length - 152);
      const statuses = new Set<string>();
      let total = 0;
      for (let line = 1, lines = between(1, 7); line <= lines; line++) {
        const [part, quantity, discount, tax] = [between(1, PARTS), between(1, 50), between(0, 10), between(0, 8)];
        const shipped = day + between(1, 121);
        const received = shipped + between(1, 30);
        const [price, status] = [quantity * priceOf(part), shipped > TODAY ? "O" : "F"];
        statuses.add(status);
        total += (price * (100 - discount) * (100 + tax)) / 10_000;
        items.add(
          `${key},${part},${supplierOf(part, between(0, 3))},${line},${quantity},${money(price)},${money(discount)},${money(tax)},${received > TODAY ? "N" : oneOf(["R", "A"])},${status},` +
            `${DAYS[shipped]},${DAYS[day + between(30, 90)]},${DAYS[received]},${oneOf(INSTRUCTIONS)},${oneOf(MODES)},${comment(10, 43)}`,
        );
      }
      return `${key},${customer},${statuses.size > 1 ? "P" : [...statuses][0]},${money(total)},${DAYS[day]},${oneOf(PRIORITIES)},${numbered("Clerk", between(1, 500))},0,${comment(19, 78)}`;
    },
  );
  items.close();
}
