import { required } from '#kernel';
import type { StatementResult } from './send';

type Values = readonly unknown[];

/** Rows come back with camelCase names, dates as `YYYY-MM-DD` and `bigint` as exact numbers. */
export class Statements {
  constructor(private readonly run: (sql: string, values: Values) => Promise<StatementResult<unknown>>) {}

  query<Row>(sql: string, values: Values = []): Promise<Row[]> {
    return this.run(sql, values).then(({ rows }) => rows as Row[]);
  }

  async first<Row>(sql: string, values: Values = []): Promise<Row | undefined> {
    return (await this.query<Row>(sql, values))[0];
  }

  /** For a statement that always gives a row, such as an aggregate or `INSERT ... RETURNING`. */
  async one<Row>(sql: string, values: Values = []): Promise<Row> {
    return required(await this.first<Row>(sql, values), 'a row');
  }

  /** Gives the number of rows changed. */
  async execute(sql: string, values: Values = []): Promise<number> {
    return (await this.run(sql, values)).count;
  }
}
