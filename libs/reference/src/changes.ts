import type { Table, FileColumn, TableRow } from '#tabular';
import { differingColumns, valueOf } from './compare';
import type { ImportRun } from './import-run';
import { isMasked, isSecret, mask } from './secrets';

/** A row of a file that adds or alters an undated record. */
export interface RecordChange<Row> {
  number: number;
  before: Row | undefined;
  after: Row;
  /** Those that differ. For a new record, those that the file fills. */
  columns: FileColumn[];
}

/**
 * What a row would do to the stored record, or undefined when nothing. A column that the file leaves out keeps its
 * stored value, so that a partial list cannot wipe bank details; an empty cell clears it.
 */
export function changeOf<Row>(
  table: Table<Row>,
  row: TableRow<Row>,
  before: Row | undefined,
  run: ImportRun,
): RecordChange<Row> | undefined {
  const merged: Record<string, unknown> = {};
  for (const column of table.columns) {
    const stored = before && valueOf(before, column);
    let value = before && !row.given.has(column.key) ? stored : valueOf(row.values, column);
    if (isSecret(column.type) && isMasked(value)) {
      if (typeof stored !== 'string' || mask(stored) !== value) {
        run.problem(row.number, column.name, 'It is masked, and is not the stored one. Give it in full.');
        return undefined;
      }
      value = stored;
    }
    merged[column.key] = value;
  }
  const after = merged as Row;
  const columns = before
    ? differingColumns(table, before, after)
    : table.columns.filter((column) => valueOf(after, column) !== null);
  run.count(row.number, !before ? 'added' : columns.length > 0 ? 'changed' : 'unchanged');
  return columns.length > 0 ? { number: row.number, before, after, columns } : undefined;
}

/** Leaves out rows that repeat an earlier one. Two that disagree are a problem: either could be the right one. */
export function withoutRepeats<Row>(
  table: Table<Row>,
  rows: readonly TableRow<Row>[],
  keyOf: (row: Row) => string,
  run: ImportRun,
): TableRow<Row>[] {
  const firstOfKey = new Map<string, TableRow<Row>>();
  for (const row of rows) {
    const key = keyOf(row.values);
    const first = firstOfKey.get(key);
    const [differing] = first ? differingColumns(table, first.values, row.values) : [];
    if (!first) firstOfKey.set(key, row);
    else if (!differing) run.count(row.number, 'unchanged');
    else run.problem(row.number, differing.name, `Row ${first.number} is the same record, with another value here.`);
  }
  return [...firstOfKey.values()];
}

/**
 * A dated row replaces a stored one whole, but a file that lacks these columns has said nothing of them. The row then
 * takes them from the one that it follows.
 */
export function keepingLeftOut<Row>(
  row: TableRow<Row>,
  keys: (keyof Row & string)[],
  stored: Row | undefined,
): TableRow<Row> {
  const kept = stored ? keys.filter((key) => !row.given.has(key)).map((key) => [key, stored[key]] as const) : [];
  return kept.length === 0 ? row : { ...row, values: { ...row.values, ...Object.fromEntries(kept) } };
}
