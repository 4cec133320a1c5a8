import { addDays, type CalendarDate } from '#kernel';

/** What a cell's format says about its number: 0.1 may be 10%, and 46204 a date. */
export type NumberFormat = 'plain' | 'date' | 'percent' | 'scientific' | { zeroPadded: number };

/** Six digits and an exponent, as a spreadsheet flattens an id. Some programs store exact numbers like `3.1900002E8`. */
const ROUNDED = /^\d(\.\d{1,5})?e(\+\d+|\d\d)$/i;
const LAST_SERIAL = 2_958_465;
const DAYS_FROM_1900_TO_1904 = 1462;

/** `code` is the workbook's own format code; without one, `id` names a built-in format. */
export function classifyFormat(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent';
    if (id === 11 || id === 48) return 'scientific';
    return (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) ? 'date' : 'plain';
  }
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (symbols.includes('%')) return 'percent';
  if (/E[+-]/i.test(symbols)) return 'scientific';
  if (/[dy]|mmm/i.test(symbols)) return 'date';
  return /^00+$/.test(symbols) ? { zeroPadded: symbols.length } : 'plain';
}

/** A workbook's number as the text that a CSV file would hold, so that both are read by the same rules. */
export function numberAsText(stored: string, format: NumberFormat, from1904: boolean): string {
  const value = Number(stored);
  if (stored.trim() === '' || !Number.isFinite(value)) return stored;
  if (format === 'date') return dateOfSerial(value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0)) ?? stored;
  if (format === 'percent') return `${withoutBinaryNoise(value * 100)}%`;
  // The exponent is kept where digits may be gone, so that an id can tell.
  if (format === 'scientific' || ROUNDED.test(stored)) return value.toExponential();
  if (Math.abs(value) >= 1e15) return value.toExponential(14);
  const text = withoutBinaryNoise(value);
  return format !== 'plain' && /^\d+$/.test(text) ? text.padStart(format.zeroPadded, '0') : text;
}

/** Spreadsheets count days from 1900, which they take for a leap year. */
export function dateOfSerial(serial: number): CalendarDate | undefined {
  if (serial < 1 || serial >= LAST_SERIAL + 1) return undefined;
  return addDays(serial < 61 ? '1899-12-31' : '1899-12-30', Math.floor(serial));
}

/** A spreadsheet shows 15 digits: its 22.499999999999996 is 22.5. */
export function withoutBinaryNoise(value: number): string {
  return String(Number(value.toPrecision(15)));
}
