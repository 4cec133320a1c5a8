import { randomUUID } from 'node:crypto';
import type { DatabaseService } from '#database';
import { inBatches } from '#kernel';
import type { Rows, TableRow } from '#tabular';

const BATCH_SIZE = 20_000;

export interface Grouping<Row> {
  keyOf: (row: Row) => string;
  /** Batches come in key order, which is the order of locks. Late rows follow, in file order. */
  isLate?: (row: Row) => boolean;
  size?: number;
}

/**
 * Cuts rows into batches such that all the rows of a key are in one, in file order. The result of an import is then
 * the same however long the file is. What does not fit in one batch is sorted by the database, not in memory.
 */
export async function* inKeyBatches<Row>(
  database: DatabaseService,
  rows: Rows<TableRow<Row>>,
  { keyOf, isLate, size = BATCH_SIZE }: Grouping<Row>,
): AsyncGenerator<TableRow<Row>[]> {
  const staged = `staged_${randomUUID().replaceAll('-', '')}`;
  // Every row of a file shares one set of columns, so this list stays short.
  const columnSets: ReadonlySet<string>[] = [];
  const setNumber = (given: ReadonlySet<string>): number =>
    columnSets.at(-1) === given ? columnSets.length - 1 : columnSets.push(given) - 1;

  let count = 0;
  for await (const batch of inBatches(rows, size)) {
    if (count === 0 && batch.length < size) {
      yield batch;
      return;
    }
    if (count === 0) {
      await database.execute(`CREATE TEMPORARY TABLE ${staged}
        (position integer, late boolean, key text COLLATE "C", content text) ON COMMIT DROP`);
    }
    const lines = batch.map(({ number, given, values }) => {
      return [++count, isLate?.(values) ?? false, keyOf(values), JSON.stringify([number, setNumber(given), values])];
    });
    await database.copyCells(staged, ['position', 'late', 'key', 'content'], lines);
  }
  if (count === 0) return;

  const sorted = `SELECT key, content FROM ${staged}
    ORDER BY late, CASE WHEN late THEN min(position) OVER (PARTITION BY key) END, key, position`;
  let batch: TableRow<Row>[] = [];
  let lastKey: string | undefined;
  for await (const lines of database.stream<{ key: string; content: string }>(sorted, [], size)) {
    for (const { key, content } of lines) {
      if (batch.length >= size && key !== lastKey) {
        yield batch;
        batch = [];
      }
      const [number, set, values] = JSON.parse(content) as [number, number, Row];
      batch.push({ number, values, given: columnSets[set] ?? new Set() });
      lastKey = key;
    }
  }
  yield batch;
}
