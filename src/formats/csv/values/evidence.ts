import type { Form } from "./form";
import { CODE, EVERY_READING, NULL_WORD } from "./kind";

/** A sample's text is cut off here. Up to it, the text can serve as a word for null. */
export const MAX_SAMPLE_BYTES = 512;

/** The first cell of one kind in a column. */
export interface TypeSample {
  kind: number;
  line: number;
  text: string;
  form?: Form;
}

/** Equal for cells that have the same to say about their column. */
export function sampleKey(kind: number, form?: Form | null): number | string {
  if (form?.variant !== undefined) return `${form.kind} ${form.variant}`;
  return form ? `${kind} ${form.look} ${form.kind} ${form.side} ${form.isWeak} ${form.tag}` : kind;
}

/** One sample for each kind and form that a column has shown, in line order. It only ever grows. */
export type Evidence = readonly TypeSample[];

/** The two together; `known` itself when `found` adds no kind and no earlier line. */
export function mergeEvidence(known: Evidence, found: Evidence): Evidence {
  const isKnown = ({ kind, form, line }: TypeSample): boolean =>
    !form && known.some((sample) => sample.kind === kind && !sample.form && sample.line <= line);
  if (found.every(isKnown)) return known;
  const byKey = new Map(known.map((sample) => [sampleKey(sample.kind, sample.form), sample]));
  const added = found.filter(({ kind, form, line }) => line < (byKey.get(sampleKey(kind, form))?.line ?? Infinity));
  if (added.length === 0) return known;
  for (const sample of added) byKey.set(sampleKey(sample.kind, sample.form), sample);
  return [...byKey.values()].sort((a, b) => a.line - b.line);
}

// These run many times for each column of each file, so they make no array where most columns need none.
const NONE: Evidence = [];
const hasForm = ({ form }: TypeSample): boolean => form !== undefined;
const isValue = ({ kind }: TypeSample): boolean => (kind & NULL_WORD) === 0;

export function samplesLike(evidence: Evidence, ...looks: Form["look"][]): Evidence {
  return evidence.some(hasForm) ? evidence.filter(({ form }) => form !== undefined && looks.includes(form.look)) : NONE;
}

export function valuesIn(evidence: Evidence): Evidence {
  return evidence.every(isValue) ? evidence : evidence.filter(isValue);
}

/** The readings that a cell fits when its type is left to be detected. */
export function naturalReadings(kind: number): number {
  return kind & CODE ? 0 : kind & EVERY_READING;
}

export function sharedReadings(evidence: Evidence): number {
  return evidence.reduce((readings, { kind }) => readings & naturalReadings(kind), EVERY_READING);
}

export function findSample(evidence: Evidence, flag: number): TypeSample | undefined {
  return evidence.find(({ kind }) => (kind & flag) !== 0);
}
