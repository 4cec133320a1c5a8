import type { CalendarDate } from '#kernel';
import { type FileColumn, optional, type Table, type TableRow, cell } from '#tabular';
import { differingColumns, valueOf } from './compare';
import { PERIOD } from './records/period';

/** One version of a record, which holds until the next. A record's versions are always kept oldest first. */
export interface Versioned {
  /** Null for all dates before the next version. */
  from: CalendarDate | null;
}

export const VERSION_START = optional(cell.date, ...PERIOD.from.aliases);

/** What the API says of a version's `from`. */
export const FROM_THAT_DATE = { description: 'The first date of service that it applies to. Without one, all' };

/** Undefined before the first version starts. */
export function versionOn<Row extends Versioned>(
  versions: readonly Row[] | undefined,
  date: CalendarDate,
): Row | undefined {
  return versions?.findLast(({ from }) => from === null || from <= date);
}

export const earlierFirst = (a: Versioned, b: Versioned): number => (a.from ?? '').localeCompare(b.from ?? '');

/** The columns, other than the date, in which two versions differ. */
export function differingTerms<Row>(table: Table<Row>, a: Row, b: Row): FileColumn[] {
  return differingColumns(table, a, b).filter(({ key }) => key !== 'from');
}

/**
 * A record's versions once a row is laid over them. A dated row holds until the next version. What an undated row
 * changes, it changes for all dates; what it only repeats leaves later versions alone, so that loading last year's file
 * again undoes nothing. An `insistent` one, such as an edit of one field, sets all that it gives.
 */
export function withVersion<Row extends Versioned>(
  table: Table<Row>,
  versions: readonly Row[],
  { values, given }: Pick<TableRow<Row>, 'values' | 'given'>,
  insistent: boolean,
): Row[] {
  const [first] = versions;
  if (!first) return [values];
  const stated = table.columns.filter(({ key }) => given.has(key) && key !== 'from');
  const setOn = (version: Row, columns: FileColumn[]): Row => ({
    ...version,
    ...Object.fromEntries(columns.map((column) => [column.key, valueOf(values, column)])),
  });

  const { from } = values;
  if (from !== null && given.has('from')) {
    const laid = { ...setOn(versionOn(versions, from) ?? first, stated), from };
    return [...versions.filter((version) => version.from !== from), laid].sort(earlierFirst);
  }
  const changed = insistent ? stated : differingTerms(table, first, setOn(first, stated));
  const start = insistent && !given.has('from') ? first.from : null;
  return versions.map((version) => setOn(version === first ? { ...first, from: start } : version, changed));
}

/** A version that says what the one before it does is none, which is how a dated change is taken back. */
export function withoutIdleVersions<Row extends Versioned>(table: Table<Row>, versions: readonly Row[]): Row[] {
  return versions.filter((version, at) => {
    const before = versions[at - 1];
    return !before || differingTerms(table, before, version).length > 0;
  });
}
