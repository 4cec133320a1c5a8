import { type CalendarDate, dateOf, parseCompactDate } from '#kernel';
import { dateOfSerial } from '../read/number-format';
import { BadCell, type CellContext, type CellType } from './cell-type';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const EARLIEST_YEAR = 1880;
/** A two-digit year is taken to be at most this far ahead. */
const YEARS_AHEAD = 50;
const COMMON_YEAR = 2001;

// A time in a named zone may fall on another day here, so only its midnight is dropped.
const TIME_OF_DAY = /[T ](00:00(:00(\.0+)?)?(Z|[+-]\d\d:?\d\d)|\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?)$/i;
const FORMS = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/,
  /^(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4}|\d\d)$/,
  /^(?<day>\d\d?)[-/ ]?(?<month>[a-z]{3,9})\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/i,
  /^(?:[a-z]+day, )?(?<month>[a-z]{3,9})\.?[- ](?<day>\d\d?),?[- ](?<year>\d{4}|\d\d)$/i,
];
const MONTH_DAY_FORMS = [
  /^(?:--)?(?<month>\d\d?)[-/](?<day>\d\d?)$/,
  /^(?<month>\d\d?)(?<day>\d\d)$/,
  /^(?<day>\d\d?)[- ](?<month>[a-z]{3,9})$/i,
  /^(?<month>[a-z]{3,9})[- ](?<day>\d\d?)$/i,
];

const NOT_A_DATE = new BadCell('is not a date. Write it like 2026-07-01 or 7/1/2026');
const DAY_FIRST = new BadCell('is day-first. Dates are month first, as in 7/25/2026: check every date in the file');

export const date: CellType<CalendarDate> = {
  kind: 'date',
  read: (text, context) => readDate(text, context, `${Number(context.today.slice(0, 4)) + YEARS_AHEAD}-12-31`),
  write: (value) => value,
};

/** Never in the future, so `3/14/30` is in 1930. */
export const birthDate: CellType<CalendarDate> = {
  kind: 'date',
  read(text, context) {
    const value = readDate(text, context, context.today);
    return value instanceof BadCell || value <= context.today ? value : new BadCell('is in the future');
  },
  write: (value) => value,
  sensitive: true,
};

/** `MM-DD`, which a spreadsheet turns into `1-Jul` or a whole date in the current year. */
export const monthDay: CellType<string> = {
  read(text, context) {
    const parts = match(MONTH_DAY_FORMS, text.replace(/^'/, ''));
    const value = parts ? dayOf(COMMON_YEAR, parts) : date.read(text, context);
    if (value === DAY_FIRST) return value;
    if (value instanceof BadCell || value.endsWith('02-29')) return new BadCell('is not a month and day like 07-01');
    return value.slice(5);
  },
  write: (value) => value,
};

interface Parts {
  year?: string;
  month?: string;
  day?: string;
}

function readDate(cell: string, context: CellContext, latest: CalendarDate): CalendarDate | BadCell {
  const text = cell.replace(/^'/, '').replace(TIME_OF_DAY, '');
  const value = /^\d+(\.0+)?$/.test(text) ? fromDigits(text.replace(/\..*/, ''), context) : fromParts(text, latest);
  if (value instanceof BadCell || Number(value.slice(0, 4)) >= EARLIEST_YEAR) return value;
  return new BadCell(`is before ${EARLIEST_YEAR}`);
}

function fromDigits(digits: string, context: CellContext): CalendarDate | BadCell {
  if (digits.length !== 5 || digits < '10000' || digits > '73050') return parseCompactDate(digits) ?? NOT_A_DATE;
  context.warn("Five-digit numbers were read as a spreadsheet's day numbers: 46204 is 2026-07-01.");
  return dateOfSerial(Number(digits)) ?? NOT_A_DATE;
}

function fromParts(text: string, latest: CalendarDate): CalendarDate | BadCell {
  const parts = match(FORMS, text);
  if (!parts)
    return /^\d\d?\.\d\d?\.\d{2,4}$/.test(text)
      ? new BadCell(`may be day-first, and ${NOT_A_DATE.reason}`)
      : NOT_A_DATE;
  if (parts.year?.length === 4) return dayOf(Number(parts.year), parts);
  const year = Number(`${latest.slice(0, 2)}${parts.year}`);
  const value = dayOf(year, parts);
  return value instanceof BadCell || value <= latest ? value : dayOf(year - 100, parts);
}

function dayOf(year: number, { month = '', day = '' }: Parts): CalendarDate | BadCell {
  const monthNumber = Number(month) || MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  const value = dateOf(year, monthNumber, Number(day));
  if (value) return value;
  return dateOf(year, Number(day), monthNumber) ? DAY_FIRST : new BadCell('is not a day of the calendar');
}

function match(forms: RegExp[], text: string): Parts | undefined {
  for (const form of forms) {
    const parts = form.exec(text)?.groups;
    if (parts) return parts;
  }
  return undefined;
}
