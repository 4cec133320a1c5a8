import { Refusal, compactDate, formatMoney, inBatches } from '#kernel';
import type { Rows } from './csv-writer';

const ROWS_IN_A_CHUNK = 1000;

/**
 * - `text`: left-aligned, and cut to fit.
 * - `code`: left-aligned; one that does not fit is refused, since a cut id names someone else.
 * - `digits`: a whole number filled with zeros, after a minus sign if negative. Cents have an implied point.
 * - `money`: cents as `-12.50`, right-aligned.
 * - `number`: a decimal as it is given, right-aligned.
 * - `date`: `CCYYMMDD`.
 */
export type FixedFormat = 'text' | 'code' | 'digits' | 'money' | 'number' | 'date';

export interface FixedField<Row> {
  name: string;
  width: number;
  format: FixedFormat;
  /** An empty value, or a field with no `value`, is written as spaces. */
  value?: (row: Row) => string | number | null | undefined;
}

export type FixedLayout<Row> = readonly FixedField<Row>[];

/** Told of each value that does not fit. With one, such a value is written as asterisks instead of being refused. */
export type OnOverflow = (field: string, outcome: 'cut' | 'starred') => void;

/** Records in chunks. They are plain ASCII, so a position in characters is the same in bytes. */
export async function* writeFixedWidth<Row>(
  layout: FixedLayout<Row>,
  rows: Rows<Row>,
  lineEnd = '\r\n',
): AsyncGenerator<string> {
  for await (const batch of inBatches(rows, ROWS_IN_A_CHUNK)) {
    yield batch.map((row) => fixedWidthRecord(layout, row) + lineEnd).join('');
  }
}

export function fixedWidthRecord<Row>(layout: FixedLayout<Row>, row: Row, onOverflow?: OnOverflow): string {
  return layout.map((field) => fill(field, field.value?.(row) ?? '', onOverflow)).join('');
}

/** Where each field lies, counted from 1, for a layout's documentation. */
export function positionsOf<Row>(layout: FixedLayout<Row>): (FixedField<Row> & { start: number; end: number })[] {
  let end = 0;
  return layout.map((field) => ({ ...field, start: end + 1, end: (end += field.width) }));
}

function fill<Row>({ name, width, format }: FixedField<Row>, value: string | number, onOverflow?: OnOverflow): string {
  const text = value === '' ? '' : formatted(format, value, width);
  if (text.length <= width) return text.padEnd(width);
  onOverflow?.(name, format === 'text' ? 'cut' : 'starred');
  if (format === 'text') return text.slice(0, width);
  if (onOverflow) return '*'.repeat(width);
  throw new Refusal('FIELD_OVERFLOW', `A value of ${name} does not fit its ${width} characters.`, 'invalid');
}

function formatted(format: FixedFormat, value: string | number, width: number): string {
  const text = String(value);
  switch (format) {
    case 'text':
    case 'code':
      return ascii(text);
    case 'digits':
      return text.startsWith('-') ? `-${text.slice(1).padStart(width - 1, '0')}` : text.padStart(width, '0');
    case 'money':
      return formatMoney(Number(value)).padStart(width);
    case 'number':
      return text.padStart(width);
    case 'date':
      return compactDate(text);
  }
}

function ascii(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[‘’]/g, "'")
    .replace(/[\s\p{Cc}]/gu, ' ')
    .replace(/[^ -~]/gu, '?');
}
