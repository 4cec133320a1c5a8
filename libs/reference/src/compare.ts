import type { Table, FileColumn } from '#tabular';

export function valueOf(row: unknown, column: FileColumn): unknown {
  return (row as Record<string, unknown>)[column.key];
}

/** The columns in which two rows differ. */
export function differingColumns<Row>(table: Table<Row>, a: Row, b: Row): FileColumn[] {
  return table.columns.filter((column) => {
    const [first, second] = [valueOf(a, column), valueOf(b, column)];
    return first !== second && !(Array.isArray(first) && Array.isArray(second) && first.join() === second.join());
  });
}
