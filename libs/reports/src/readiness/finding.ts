import type { Catalog, Contract } from '#contracts';
import { addDays, type CalendarDate, unique } from '#kernel';
import type { Plan } from '#membership';

export interface ReadinessFinding {
  /** Says which check found it, such as `NO_RATES`. */
  code: string;
  /** With a problem, claims go wrong today. A notice may be what the board means, or lies ahead. */
  severity: 'problem' | 'notice';
  /** Null where it is about every board. */
  board: string | null;
  subject: string;
  message: string;
  /** What to do about it. */
  remedy: string;
}

/** What the checks look at. Its lists hold only what the caller may see. */
export interface Setup {
  today: CalendarDate;
  catalog: Catalog;
  boards: string[];
  plans: Plan[];
  /** Those in force today or later. */
  contracts: Contract[];
}

/** How far ahead an end is announced. */
export const DAYS_OF_NOTICE = 30;

const MOST_NAMED = 8;

export function isSoon(date: CalendarDate | null, today: CalendarDate): date is CalendarDate {
  return date !== null && date >= today && date <= addDays(today, DAYS_OF_NOTICE);
}

export function inBrief(codes: readonly string[]): string {
  const all = unique(codes).sort();
  const more = all.length - MOST_NAMED;
  return all.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
