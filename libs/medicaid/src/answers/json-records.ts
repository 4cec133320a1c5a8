import type { Columns } from '#database';

/** Rows for `json_populate_recordset`, which finds each value by its column's name. No column may itself be JSON. */
export function jsonRecords<Row>(columns: Columns<Row>, rows: readonly NoInfer<Row>[]): string {
  const { names } = columns;
  const records = rows.map((row) => {
    const cells = columns.cells(row);
    return Object.fromEntries(names.map((name, at) => [name, cells[at]]));
  });
  return JSON.stringify(records);
}
