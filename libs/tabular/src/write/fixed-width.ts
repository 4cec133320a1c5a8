import { type Cents, compactDate, formatMoney } from '#kernel';

/**
 * - `text`: left-aligned, and cut to fit.
 * - `code`: left-aligned; one that does not fit is written as asterisks, since a cut id names someone else.
 * - `money`: cents as `-12.50`, right-aligned.
 * - `number`: a decimal as it is given, right-aligned.
 * - `date`: `CCYYMMDD`.
 */
export type FixedFormat = 'text' | 'code' | 'money' | 'number' | 'date';

export interface FixedField<Row> {
  name: string;
  width: number;
  format: FixedFormat;
  /** An empty value, or a field with no `value`, is written as spaces. */
  value?: (row: Row) => string | number | null | undefined;
}

export type FixedLayout<Row> = readonly FixedField<Row>[];

/** Told of each value that does not fit. */
export type OnOverflow = (field: string, outcome: 'cut' | 'starred') => void;

/** It is plain ASCII, so a position in characters is the same in bytes. */
export function fixedWidthRecord<Row>(layout: FixedLayout<Row>, row: Row, onOverflow: OnOverflow): string {
  return layout.map((field) => fill(field, field.value?.(row) ?? '', onOverflow)).join('');
}

function fill<Row>({ name, width, format }: FixedField<Row>, value: string | number, onOverflow: OnOverflow): string {
  const text = value === '' ? '' : formatted(format, value, width);
  if (text.length <= width) return text.padEnd(width);
  onOverflow(name, format === 'text' ? 'cut' : 'starred');
  return format === 'text' ? text.slice(0, width) : '*'.repeat(width);
}

function formatted(format: FixedFormat, value: string | number, width: number): string {
  const text = String(value);
  switch (format) {
    case 'text':
    case 'code':
      return ascii(text);
    case 'money':
      return formatMoney(Number(value) as Cents).padStart(width);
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
