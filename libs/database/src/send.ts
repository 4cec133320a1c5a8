import type { ClientBase } from 'pg';
import { builderOf, type Cells, UNPARSED } from './rows';

export interface StatementResult<Row> {
  rows: Row[];
  /** The number of rows changed. */
  count: number;
}

/** With a `name`, the connection keeps the statement. */
export async function send<Row>(
  client: ClientBase,
  text: string,
  values: readonly unknown[],
  name?: string,
): Promise<StatementResult<Row>> {
  const results = await client.query<Cells>({ text, values: [...values], name, rowMode: 'array', types: UNPARSED });
  // A text of several statements gives a result for each.
  const { rows, fields, rowCount } = [results].flat().at(-1) ?? results;
  return { rows: rows.length === 0 ? [] : (rows.map(builderOf(fields)) as Row[]), count: rowCount ?? 0 };
}
