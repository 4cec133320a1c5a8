import { stringify } from 'csv-stringify/sync';
import { inBatches } from '#kernel';
import { FORMULA_START } from '../cells/clean';
import type { Table } from '../table';

const ROWS_IN_A_CHUNK = 1000;

export type CsvValue = string | number | boolean | null | undefined;
export type Rows<Row> = AsyncIterable<Row> | Iterable<Row>;

/** CSV in chunks, for `Readable.from` or `pipeline`. No cell can run as a formula in a spreadsheet. */
export async function* writeCsv(header: readonly string[], rows: Rows<readonly CsvValue[]>): AsyncGenerator<string> {
  yield csvLines([header]);
  for await (const batch of inBatches(rows, ROWS_IN_A_CHUNK)) yield csvLines(batch);
}

/** A table as CSV, in the form that `streamTable` reads back unchanged. */
export function writeTable<Row>(table: Table<Row>, rows: Rows<Row>): AsyncGenerator<string> {
  async function* cells(): AsyncGenerator<string[]> {
    for await (const row of rows) yield cellsOf(table, row);
  }
  return writeCsv(
    table.columns.map((column) => column.name),
    cells(),
  );
}

/** The text of each of a row's cells, in the table's order. */
export function cellsOf<Row>(table: Table<Row>, row: Row): string[] {
  return table.columns.map(({ key, type }) => {
    const value = (row as Record<string, unknown>)[key];
    return value === null || value === undefined ? '' : type.write(value);
  });
}

export function csvLines(rows: readonly (readonly CsvValue[])[]): string {
  // Semicolons and tabs are quoted too: a spreadsheet set to split on them would start a new cell there.
  return stringify(
    rows.map((row) => row.map(guarded)),
    { quoted_match: /[;\t\r\n]/ },
  );
}

/** An apostrophe makes a spreadsheet take a cell as text. A negative number needs none, and must stay a number. */
function guarded(value: CsvValue): string {
  const text = String(value ?? '');
  return FORMULA_START.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
}
