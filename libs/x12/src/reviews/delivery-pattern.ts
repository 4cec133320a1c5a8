import { addDays, type CalendarDate, dateOf, daysBetween, prorate, type Units } from '#kernel';
import type { DateRange, Segment } from '../reading/segment';

/** In thousandths of the `measure`. */
export interface Quantity {
  amount: Units;
  measure: 'units' | 'minutes';
}

/** Days and months have no common measure, so a pattern in one for a time in the other has no exact total. */
interface Duration {
  count: number;
  of: 'days' | 'months';
}

/** HSD01. A visit or a day counts as one unit. */
const QUANTITIES: Record<string, { factor: number; measure: Quantity['measure'] }> = {
  FL: { factor: 1, measure: 'units' },
  VS: { factor: 1, measure: 'units' },
  DY: { factor: 1, measure: 'units' },
  HS: { factor: 60, measure: 'minutes' },
};
const DAY: Duration = { count: 1, of: 'days' };
const WEEK: Duration = { count: 7, of: 'days' };
const MONTH: Duration = { count: 1, of: 'months' };
/** HSD03 and HSD05. */
const INTERVALS: Record<string, Duration> = { DA: DAY, WK: WEEK, MO: MONTH };
const PERIODS: Record<string, Duration> = { '7': DAY, '35': WEEK, '34': MONTH, '21': { count: 12, of: 'months' } };

/** The total that an HSD asks for, such as 24 for "3 a week for 8 weeks". Null where it could mean more than one. */
export function patternTotal(hsd: Segment, dates: DateRange | null): Quantity | null {
  const [each, amount, count] = [QUANTITIES[hsd.code(1)], hsd.units(2), repetitions(hsd, dates)];
  if (!each || amount === undefined || !count) return null;
  return { amount: prorate(amount, each.factor * count, 1), measure: each.measure };
}

/** The days of a pattern that says how long it lasts, where only its first day was sent. */
export function patternDates(hsd: Segment | undefined, dates: DateRange | null): DateRange | null {
  const length = hsd && statedLength(hsd);
  if (!length || !dates || dates.from !== dates.to) return dates;
  return { from: dates.from, to: lastDay(dates.from, length) ?? dates.to };
}

function repetitions(hsd: Segment, dates: DateRange | null): number | undefined {
  const isStated = hsd.lengthOf(5) + hsd.lengthOf(6) > 0;
  if (hsd.lengthOf(3) === 0) return !isStated || statedLength(hsd) ? 1 : undefined;
  // HSD07 leaves out some days, or with a digit some weeks.
  if (hsd.lengthOf(7) > 0 && (hsd.code(3) === 'DA' || /\d/.test(hsd.code(7)))) return undefined;
  const interval = times(INTERVALS[hsd.code(3)], hsd.peek(4) || '1');
  const length = isStated ? statedLength(hsd) : interval && dates && lengthOf(dates, interval.of);
  if (!interval || length?.of !== interval.of || length.count % interval.count !== 0) return undefined;
  return length.count / interval.count;
}

function statedLength(hsd: Segment): Duration | undefined {
  return times(PERIODS[hsd.code(5)], hsd.peek(6));
}

function times(duration: Duration | undefined, sent: string): Duration | undefined {
  const isCount = /^\d{1,3}$/.test(sent) && Number(sent) > 0;
  return duration && isCount ? { ...duration, count: duration.count * Number(sent) } : undefined;
}

/** Undefined for one day, which may be only the first, and for dates that are no whole number of months. */
function lengthOf({ from, to }: DateRange, of: Duration['of']): Duration | undefined {
  if (from === to) return undefined;
  const days = daysBetween(from, to) + 1;
  const length = { count: of === 'days' ? days : Math.round((days * 12) / 365), of };
  return lastDay(from, length) === to ? length : undefined;
}

/** Undefined past the end of the calendar. */
function lastDay(from: CalendarDate, { count, of }: Duration): CalendarDate | undefined {
  const [year = 0, month = 0, day = 0] = from.split('-').map(Number);
  if (year > 8999) return undefined;
  if (of === 'days') return addDays(from, count - 1);
  const later = (months: number, onDay: number) =>
    dateOf(year + Math.floor((month - 1 + months) / 12), ((month - 1 + months) % 12) + 1, onDay);
  // A month from January 31 runs to the end of February.
  const next = later(count, day) ?? later(count + 1, 1);
  return next && addDays(next, -1);
}
