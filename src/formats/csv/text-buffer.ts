import { COLON, MINUS, POINT, ZERO } from "../../io/ascii";
import { civilFromDays, MICROS_PER_SECOND, splitDatetime } from "../../table/calendar";
import { formatDate, formatFloat } from "../../table/format";

const encoder = new TextEncoder();
/** Room for any number, date or time, and the separator after it. */
const LONGEST_VALUE = 48;
const SHORT_DECIMALS = 6;
const SHORT_SCALE = 10 ** SHORT_DECIMALS;

/** UTF-8 text that grows at its end. Values are spelled as `table/format.ts` spells them, mostly without a string. */
export class TextBuffer {
  bytes: Uint8Array<ArrayBuffer>;
  length = 0;

  constructor(expectedBytes: number) {
    this.bytes = new Uint8Array(expectedBytes + LONGEST_VALUE);
  }

  /** Makes room for `size` bytes and then one value. Only `text` does so for itself. */
  reserve(size: number): void {
    if (this.length + size + LONGEST_VALUE <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + size + LONGEST_VALUE));
    grown.set(this.written());
    this.bytes = grown;
  }

  written(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  byte(byte: number): void {
    this.bytes[this.length++] = byte;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    let done = 0;
    for (; done < text.length && text.charCodeAt(done) < 0x80; done++) this.byte(text.charCodeAt(done));
    if (done < text.length)
      this.length += encoder.encodeInto(text.slice(done), this.bytes.subarray(this.length)).written;
  }

  whole(value: number): void {
    const size = Math.abs(value);
    if (size >= 1e9) return this.text(String(value));
    if (value < 0) this.byte(MINUS);
    let width = 1;
    for (let bound = 10; bound <= size; bound *= 10) width++;
    this.digits(size, width);
  }

  float(value: number): void {
    const size = Math.abs(value);
    const scaled = Math.round(size * SHORT_SCALE);
    // A decimal of up to 15 digits that reads back as this float is its shortest spelling.
    if (!(size >= 1e-5 && size < 1e9 && scaled / SHORT_SCALE === size)) return this.text(formatFloat(value));
    const units = Math.floor(size);
    if (value < 0) this.byte(MINUS);
    this.whole(units);
    this.byte(POINT);
    this.digits(scaled - units * SHORT_SCALE, SHORT_DECIMALS);
    const shortest = this.length - SHORT_DECIMALS + 1;
    while (this.length > shortest && this.bytes[this.length - 1] === ZERO) this.length--;
  }

  date(days: number): void {
    const { year, month, day } = civilFromDays(days);
    if (year < 0 || year > 9999) return this.text(formatDate(days));
    this.digits(year, 4);
    this.part(MINUS, month, 2);
    this.part(MINUS, day, 2);
  }

  datetime(micros: number | bigint, separator: number): void {
    const { days, time } = splitDatetime(micros);
    this.date(days);
    this.byte(separator);
    this.time(time);
  }

  time(micros: number): void {
    const seconds = Math.floor(micros / MICROS_PER_SECOND);
    const fraction = micros - seconds * MICROS_PER_SECOND;
    this.digits(Math.floor(seconds / 3600), 2);
    this.part(COLON, Math.floor(seconds / 60) % 60, 2);
    this.part(COLON, seconds % 60, 2);
    if (fraction !== 0) this.part(POINT, fraction, 6);
  }

  private part(mark: number, value: number, width: number): void {
    this.byte(mark);
    this.digits(value, width);
  }

  private digits(value: number, width: number): void {
    const { bytes, length } = this;
    for (let at = length + width - 1, rest = value | 0; at >= length; at--, rest = (rest / 10) | 0) {
      bytes[at] = ZERO + (rest % 10);
    }
    this.length += width;
  }
}
