import { type ClientBase, type FieldDef, Query, type QueryResult } from 'pg';
import { builderOf, type Cells } from './rows';

export interface StatementResult<Row> {
  rows: Row[];
  /** The number of rows changed. */
  count: number;
}

/** Takes rows as they arrive, as pg-cursor does. pg's own result costs more to set up than a short look-up does to run. */
class Statement extends Query {
  declare name: string | undefined;
  fields: FieldDef[] = [];
  readonly cells: Cells[] = [];

  handleRowDescription({ fields }: { fields: FieldDef[] }): void {
    this.fields = fields;
  }

  handleDataRow({ fields }: { fields: Cells }): void {
    this.cells.push(fields);
  }
}

/** With a `name`, the connection keeps the statement. */
export async function send<Row>(
  client: ClientBase,
  sql: string,
  values: readonly unknown[],
  name?: string,
): Promise<StatementResult<Row>> {
  const [{ fields, cells }, { rowCount }] = await new Promise<[Statement, Pick<QueryResult, 'rowCount'>]>(
    (resolve, reject) => {
      const statement = new Statement(sql, [...values], (error, result) =>
        error ? reject(error) : resolve([statement, result]),
      );
      statement.name = name;
      client.query(statement);
    },
  ).catch((error: Error) => {
    // The error was made where the reply was read. This leads back to the caller.
    Error.captureStackTrace(error);
    throw error;
  });
  return { rows: cells.length === 0 ? [] : (cells.map(builderOf(fields)) as Row[]), count: rowCount ?? 0 };
}
