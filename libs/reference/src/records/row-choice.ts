import { type CalendarDate, groupBy } from '#kernel';
import { valueOf } from '../compare';
import type { Dated } from '../overlay';
import type { RecordColumn } from './record-field';
import type { ReferenceRecord } from './reference-record';

const AFTER_THE_NUMBERED = 1000;

/** Chooses among the rows of a dated record, by its `@ChooserField`s. */
export class RowChoice<Row extends Dated, Query extends { date: CalendarDate }> {
  readonly choosers: RecordColumn[];
  /** Those that every row fills and a query must equal, by which rows can be looked up. */
  private readonly exact: RecordColumn[];
  private readonly others: RecordColumn[];
  private readonly byPrecedence: RecordColumn[][];

  constructor(record: ReferenceRecord<Row>) {
    this.choosers = record.columns.filter(({ chooser }) => chooser);
    this.exact = this.choosers.filter(
      ({ required, type, chooser }) => chooser?.exact ?? (required && type.kind !== 'list' && !chooser?.fits),
    );
    this.others = this.choosers.filter((column) => !this.exact.includes(column));
    const ranks = groupBy(
      this.others,
      (column) => column.chooser?.precedence ?? AFTER_THE_NUMBERED + this.others.indexOf(column),
    );
    this.byPrecedence = [...ranks].sort(([a], [b]) => a - b).map(([, columns]) => columns);
  }

  /** Gives the look-up of every row that fits a query, in the order of `rows`. */
  allFitting<Found extends Row>(rows: readonly Found[]): (query: Query) => Found[] {
    const groups = groupBy(rows, (row) => this.groupOf(row));
    return (query) => groups.get(this.groupOf(query))?.filter((row) => this.fits(row, query)) ?? [];
  }

  /** Gives the look-up of the most specific row that fits a query. Of two that are as specific, the earlier in `rows`. */
  bestFitting<Found extends Row>(rows: readonly Found[]): (query: Query) => Found | undefined {
    const groups = groupBy(this.mostSpecificFirst(rows), (row) => this.groupOf(row));
    return (query) => groups.get(this.groupOf(query))?.find((row) => this.fits(row, query));
  }

  /** Of two that are as specific, the earlier in `rows` stays first. */
  mostSpecificFirst<Found extends Row>(rows: readonly Found[]): Found[] {
    return rows.toSorted((a, b) => this.moreSpecificFirst(a, b));
  }

  /** The first choosers in which one row is more specific than another. None where they are as specific. */
  deciding(a: Row, b: Row): RecordColumn[] {
    return this.byPrecedence.find((columns) => leadOf(a, b, columns) !== 0) ?? [];
  }

  /** What a row was chosen by, for an explanation. */
  words(row: Row): string {
    const filled = this.choosers.filter((column) => countOf(valueOf(row, column)) > 0);
    const words = filled.map((column) => {
      const value = valueOf(row, column);
      return column.chooser?.words?.(value) ?? `with ${column.name.replaceAll('_', ' ')} ${column.type.write(value)}`;
    });
    return words.filter(Boolean).join(' ');
  }

  private groupOf(values: Row | Query): string {
    let group = '';
    for (const column of this.exact) group += `${String(valueOf(values, column))}\t`;
    return group;
  }

  private fits(row: Row, query: Query): boolean {
    if ((row.from !== null && query.date < row.from) || (row.to !== null && row.to < query.date)) return false;
    return this.others.every((column) => {
      const [value, asked] = [valueOf(row, column), valueOf(query, column)];
      if (countOf(value) === 0) return true;
      if (column.chooser?.fits) return column.chooser.fits(value, asked);
      if (column.chooser?.anyOf) return (value as unknown[]).includes(asked);
      return Array.isArray(value) ? value.every((item) => (asked as unknown[]).includes(item)) : value === asked;
    });
  }

  private moreSpecificFirst(a: Row, b: Row): number {
    for (const columns of this.byPrecedence) {
      const lead = leadOf(b, a, columns);
      if (lead !== 0) return lead;
    }
    return 0;
  }
}

/** How many conditions a row's value sets. */
function countOf(value: unknown): number {
  return Array.isArray(value) ? value.length : Number(value !== null);
}

/** How many more conditions one row sets than another in these columns. */
function leadOf(a: unknown, b: unknown, columns: readonly RecordColumn[]): number {
  const weightOf = (row: unknown, column: RecordColumn) =>
    Math.min(countOf(valueOf(row, column)), column.chooser?.anyOf ? 1 : Infinity);
  return columns.reduce((lead, column) => lead + weightOf(a, column) - weightOf(b, column), 0);
}
