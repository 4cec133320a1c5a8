import { type CalendarDate, type Cents, compactDate, formatMoney, formatUnits, type Units } from '#kernel';

/** A number is written as it stands, so it suits counts only: see `x12Amount` and `x12Units`. */
export type SimpleValue = string | number | null | undefined;

/** An array is a composite, such as `['HC', 'H0004', 'HE']`. */
export type ElementValue = SimpleValue | readonly SimpleValue[] | Repeated;

/** An element that occurs several times, such as EB03. 5010 only. */
export interface Repeated {
  repeats: readonly (SimpleValue | readonly SimpleValue[])[];
}

/** What needs no cleaning: printable ASCII without our delimiters `* : ^ ~` or the backtick, which 4010 lacks. */
const UNSAFE = /[^ -)+-9;-\]_a-}]/;
const EVERY_UNSAFE = new RegExp(`${UNSAFE.source}+`, 'g');

/** Letters and marks that Unicode does not decompose into ASCII. */
// prettier-ignore
const PLAIN_FORMS: Record<string, string> = {
  ß: 'ss', Æ: 'AE', æ: 'ae', Œ: 'OE', œ: 'oe', Ø: 'O', ø: 'o', Đ: 'D', đ: 'd', Ð: 'D', ð: 'd', Ł: 'L', ł: 'l',
  Þ: 'TH', þ: 'th', ı: 'i', '‘': "'", '’': "'", '`': "'", '“': '"', '”': '"', '–': '-', '—': '-',
};

/** Text that is safe in any element: accents are dropped, and a delimiter or control character becomes a space. */
export function x12Text(value: string | null | undefined, maxLength = Infinity): string {
  const plain = (value && UNSAFE.test(value) ? toPlainAscii(value) : (value ?? '')).trim();
  return plain.length > maxLength ? plain.slice(0, maxLength).trimEnd() : plain;
}

function toPlainAscii(value: string): string {
  return value
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -_a-~]/g, (character) => PLAIN_FORMS[character] ?? character)
    .replace(EVERY_UNSAFE, ' ')
    .replace(/ {2,}/g, ' ');
}

/** `90`, `90.5`, `-0.25`: X12 has no trailing zeros. */
export function x12Amount(cents: Cents): string {
  return cents % 100 === 0 ? String(cents / 100) : formatMoney(cents).replace(/0$/, '');
}

export function x12Units(units: Units): string {
  return formatUnits(units);
}

/** `CCYYMMDD`. */
export function x12Date(date: CalendarDate): string {
  return compactDate(date);
}

/** The format qualifier and the value, to spread into a DTP: `D8` for one day, else `RD8`. */
export function x12Period(from: CalendarDate, to: CalendarDate): [string, string] {
  return from === to ? ['D8', compactDate(from)] : ['RD8', `${compactDate(from)}-${compactDate(to)}`];
}

/** One segment with its terminator and a line break. Every value is cleaned, and trailing empties are dropped. */
export function segmentText(id: string, elements: readonly ElementValue[]): string {
  return `${id}*${joined(elements, '*')}~\n`;
}

function joined(values: readonly ElementValue[], separator: string): string {
  let text = '';
  let owed = '';
  for (const value of values) {
    const written = elementText(value);
    if (written === '') {
      owed += separator;
    } else {
      text += owed + written;
      owed = separator;
    }
  }
  return text;
}

function elementText(value: ElementValue): string {
  if (typeof value === 'string') return x12Text(value);
  if (typeof value === 'number') return String(value);
  if (value === null || value === undefined) return '';
  return 'repeats' in value ? value.repeats.map(elementText).filter(Boolean).join('^') : joined(value, ':');
}
