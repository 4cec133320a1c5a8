import type { CopyValue } from '#database';
import type { Table } from '#tabular';
import { valueOf } from './compare';

/** A kind is stored under the column names of its file, except where SQL reserves the word. */
const RENAMED: Record<string, string> = { from: 'from_date', to: 'to_date', group: 'group_code' };

export function sqlColumns(table: Table<unknown>): string[] {
  return table.columns.map(({ name }) => RENAMED[name] ?? name);
}

export function selectList(table: Table<unknown>): string {
  return table.columns.map(({ name }) => (RENAMED[name] ? `${RENAMED[name]} AS "${name}"` : name)).join(', ');
}

export function sqlValues<Row>(table: Table<Row>, row: Row): CopyValue[] {
  return table.columns.map((column) => valueOf(row, column) as CopyValue);
}
