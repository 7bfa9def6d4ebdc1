import { quote } from "../../../src/code/write/literals";
import type { Case } from "../cases";
import { Random } from "./random";

// Random regular expressions, on text that mixes scripts, marks and line ends.

const WORDS = [
  ..."José café naïve ÉCOLE straße ΟΔΟΣ οδος Жук 東京 a_b x1 ab K ſ İs 12 ٣ Ⅷ".split(" "),
  "e\u0301a",
  "\u212a",
  "𝒜b",
  "😀",
];
const GAPS = [" ", " ", " ", "", "-", ".", "\n", "\r\n", "\u00a0", "—"];

const CHARACTER = String.raw`«a¦b¦e¦é¦s¦k¦σ¦ж¦東¦1¦_¦\.¦\-¦\x20¦\n¦\u00e9¦\x{1d49c}»`;
const NAMED = String.raw`«\w¦\w¦\W¦\d¦\D¦\s¦\S¦\pL¦\p{L}¦\p{Lu}¦\P{Ll}¦\p{Greek}¦\p{sc=Han}¦\p{alphabetic}¦\p{Lowercase Letter}»`;
const ITEM = `«${CHARACTER}¦${NAMED}¦a-z¦A-Z¦à-ÿ¦α-ω¦[:alpha:]¦[:^lower:]»`;
const EDGE = String.raw`«\b¦\b¦\b¦\B¦\<¦\>¦\b{start}¦\b{end}¦\b{start-half}¦\b{end-half}¦^¦$¦\A¦\z¦(?-u:\b)»`;
const COUNT = "«¦¦¦+¦+¦*¦?¦+?¦*?¦{2}¦{1,3}¦{2,}¦{0,2}?»";

function brackets(random: Random, depth: number): string {
  const item = () => (depth > 0 && random.chance(0.25) ? brackets(random, depth - 1) : ITEM);
  const operand = () => (random.chance(0.3) ? item() + item() : item());
  const operations = Array.from({ length: random.int(0, 2) }, () => `«--¦--¦&&¦~~»${operand()}`);
  return `[«¦¦^»${operand()}${operations.join("")}]`;
}

function sequence(random: Random, depth: number): string {
  const part = (): string => {
    if (random.chance(0.25)) return EDGE;
    if (random.chance(0.25)) return brackets(random, 1) + COUNT;
    if (depth === 0 || random.chance(0.7)) return `«${CHARACTER}¦${NAMED}¦${NAMED}¦.»${COUNT}`;
    const choices = Array.from({ length: random.int(1, 2) }, () => sequence(random, depth - 1));
    return `(«¦¦¦?:¦?i:¦?-i:»${choices.join("|")})${COUNT}`;
  };
  return Array.from({ length: random.int(1, 3) }, part).join("");
}

export function generatePattern(random: Random): string {
  return random.choose(`«¦¦¦¦(?i)¦(?i)¦(?m)¦(?s)¦(?x) ¦(?U)¦(?mR)»${sequence(random, 2)}`);
}

export function generateTexts(random: Random, count: number): string[] {
  const piece = () => random.pick(WORDS) + random.pick(GAPS);
  return ["", ...Array.from({ length: count }, () => Array.from({ length: random.int(1, 4) }, piece).join(""))];
}

const USES = [
  (pattern: string) => `contains(${pattern})`,
  (pattern: string) => `replace_all(${pattern}, "<\${0}|\${1}>")`,
  (pattern: string) => `replace(${pattern}, "<\${0}|\${2}>")`,
  (pattern: string) => `extract(${pattern}, 1)`,
];

export function patternCases(seed: number, count: number): Case[] {
  const files = {};
  return Array.from({ length: count }, (_, index) => {
    const random = new Random(Math.imul(seed * 100_003 + index, 0x85ebca6b));
    // The group around it gives every pattern punctuation, without which the two versions of Polars differ.
    const use = random.pick(USES)(quote(`(?:${generatePattern(random)})`));
    const texts = generateTexts(random, 12).map(quote).join(", ");
    return { name: `pattern ${index}`, code: `pl.LazyFrame({"s": [${texts}]}).select(pl.col("s").str.${use})`, files };
  });
}
