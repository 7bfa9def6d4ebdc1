import type { DecimalMark } from "./kind";

const CODES =
  `AED ARS AUD BDT BGN BHD BRL BTC BYN CAD CHF CLP CNY COP CRC CZK DKK DOP DZD EGP ETH EUR GBP GHS GTQ HKD HRK
  HUF IDR ILS INR ISK JOD JPY KES KRW KWD KZT LKR MDL MKD MXN MYR NGN NOK NPR NTD NZD OMR PKR PLN QAR RMB RON RSD RUB SAR
  SEK SGD THB TND TWD TZS UAH UGX USD UYU VND XAF XOF ZAR`.split(/\s+/);
const ABBREVIATIONS =
  `kr Kr zł Kč Ft lei Lei лв руб грн р din kn TL Rs Rp Fr SFr Sfr Dkr Nkr Skr KSh Ksh Bs S/ 円 元 원 đ
  Euro euro euros Eur eur usd chf gbp`.split(/\s+/);

/** In front of a number these also start names, such as `R2`, `RM101` and `PHP 7.4`. */
const WORD_LIKE = new Set(["R", "RM", "ALL", "AMD", "BAM", "BOB", "GEL", "MAD", "PEN", "PHP", "TRY"]);
const NAMES = new Set([...CODES, ...ABBREVIATIONS, ...WORD_LIKE]);
const SIGN = /^(([A-Z][A-Za-z]{0,2} ?)?\p{Sc}|\$[A-Z]{1,3})$/u;

const SYNONYMS = new Map(
  Object.entries({
    EUR: "€",
    EURO: "€",
    EUROS: "€",
    GBP: "£",
    US$: "USD",
    $US: "USD",
    USD$: "USD",
    PLN: "ZŁ",
    BRL: "R$",
    INR: "₹",
  }),
);

export const PERCENT = "%";

/** Whether this is a currency's sign, code or abbreviation, or the percent sign. */
export function isUnit(text: string): boolean {
  return text === PERCENT || NAMES.has(text.replace(/\.$/, "")) || (text !== "¢" && SIGN.test(text));
}

export function isWordLike(unit: string): boolean {
  return WORD_LIKE.has(unit.replace(/\.$/, ""));
}

/** Equal for two spellings that can only be the same unit, such as `€` and `EUR`. `$` may be any dollar. */
export function unitKey(unit: string): string {
  const name = unit.replace(/\.$| /g, "").toUpperCase();
  return SYNONYMS.get(name) ?? name;
}

const POINT_UNITS = /^([A-Z]*\$|£|¥|￥|円|元|₹|₩|원|₱|฿|₪|₦|RS|USD|CAD|AUD|NZD|JPY|CNY|KRW|HKD|SGD)$/;
const COMMA_UNITS = /^(R\$|KR|ZŁ|KČ|FT|LEI|RP|TL|₺|₽|₴|₫|Đ|РУБ|ГРН|ЛВ|SEK|NOK|DKK|CZK|HUF|IDR|CLP|COP)$/;

/** The decimal mark that those who pay in this currency mostly write. The euro has none. */
export function customaryMark(unit: string): DecimalMark | null {
  const key = unitKey(unit);
  return COMMA_UNITS.test(key) ? "," : POINT_UNITS.test(key) ? "." : null;
}
