import { AsyncLocalStorage } from 'node:async_hooks';
import { finished } from 'node:stream/promises';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Client, PoolClient } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { EntityManager, QueryRunner } from 'typeorm';
import { required, Settings } from '#kernel';
import { type Connection, connect, openSession } from './connect';
import { copyText, type CopyValue } from './copy-text';
import { selectRows } from './rows';

/**
 * The unit of work. A call made anywhere inside `transaction` joins it, so no code can bypass an open one.
 * Rows come back with camelCase names, dates as `YYYY-MM-DD` and `bigint` as exact numbers.
 */
@Injectable()
export class Database implements OnApplicationShutdown {
  private readonly current = new AsyncLocalStorage<QueryRunner | undefined>();
  private connection: Connection | undefined;
  private cursors = 0;

  constructor(private readonly settings: Settings) {}

  /** Starts or joins the server and brings the schema up to date. */
  async open(): Promise<void> {
    this.connection ??= await connect(this.settings);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.connection?.close();
    this.connection = undefined;
  }

  get url(): string {
    return this.opened.url;
  }

  /** TypeORM, inside the open transaction if there is one. */
  get manager(): EntityManager {
    return (this.current.getStore() ?? this.opened.dataSource).manager;
  }

  query<Row>(sql: string, values: readonly unknown[] = []): Promise<Row[]> {
    return this.withClient((client) => selectRows<Row>(client, sql, values));
  }

  async first<Row>(sql: string, values: readonly unknown[] = []): Promise<Row | undefined> {
    return (await this.query<Row>(sql, values))[0];
  }

  /** For a statement that always gives a row, such as an aggregate or `INSERT ... RETURNING`. */
  async one<Row>(sql: string, values: readonly unknown[] = []): Promise<Row> {
    return required(await this.first<Row>(sql, values), 'a row');
  }

  /** Gives the number of rows changed. */
  execute(sql: string, values: readonly unknown[] = []): Promise<number> {
    return this.withClient(async (client) => (await client.query(sql, [...values])).rowCount ?? 0);
  }

  async copy(table: string, columns: readonly string[], rows: readonly (readonly CopyValue[])[]): Promise<void> {
    if (rows.length === 0) return;
    const text = copyText(rows);
    await this.withClient((client) => {
      const target = client.query(copyFrom(`COPY ${table} (${columns.join(', ')}) FROM STDIN`));
      return finished(target.end(text));
    });
  }

  /** Reads a result of any size in batches, from one snapshot. */
  async *stream<Row>(sql: string, values: readonly unknown[] = [], size = 2000): AsyncGenerator<Row[]> {
    const joined = this.current.getStore();
    const runner = joined ?? this.opened.dataSource.createQueryRunner();
    const cursor = `rows_${++this.cursors}`;
    try {
      const client = await clientOf(runner);
      if (!joined) await runner.startTransaction();
      await client.query(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${sql}`, [...values]);
      for (let more = true; more;) {
        const rows = await selectRows<Row>(client, `FETCH ${size} FROM ${cursor}`, []);
        more = rows.length === size;
        if (rows.length > 0) yield rows;
      }
      await client.query(`CLOSE ${cursor}`);
    } finally {
      if (!joined) await abandon(runner);
    }
  }

  /** Commits all of the work or none of it. Inside another transaction, it is part of that one. */
  transaction<T>(work: () => Promise<T>): Promise<T> {
    return this.current.getStore() ? work() : this.begin(work, 'commit');
  }

  /** Like `transaction`, but a failure undoes only this work and leaves an outer transaction usable. */
  attempt<T>(work: () => Promise<T>): Promise<T> {
    return this.begin(work, 'commit');
  }

  /** Does the work and then undoes it: a dry run. */
  rehearse<T>(work: () => Promise<T>): Promise<T> {
    return this.begin(work, 'undo');
  }

  /** Every read in the work sees the database as it stood at one moment. */
  snapshot<T>(work: () => Promise<T>): Promise<T> {
    return this.outside(() => this.begin(work, 'commit', 'REPEATABLE READ'));
  }

  /** Leaves the open transaction on purpose, for what must show or last whatever becomes of it. */
  outside<T>(work: () => T): T {
    return this.current.run(undefined, work);
  }

  /** Takes named locks, in sorted order, until the open transaction ends. */
  async lock(names: string | readonly string[], mode: 'exclusive' | 'shared' = 'exclusive'): Promise<void> {
    required(this.current.getStore(), 'an open transaction to hold the lock');
    const take = mode === 'shared' ? 'pg_advisory_xact_lock_shared' : 'pg_advisory_xact_lock';
    const sorted = typeof names === 'string' ? [names] : [...new Set(names)].sort();
    await this.execute(`SELECT ${take}(hashtextextended(name, 0)) FROM unnest($1::text[]) name`, [sorted]);
  }

  /** A connection outside the pool and outside any transaction, for session locks and `LISTEN`. The caller ends it. */
  openSession(): Promise<Client> {
    return openSession(this.url);
  }

  private get opened(): Connection {
    return required(this.connection, 'an open database');
  }

  private async withClient<T>(work: (client: PoolClient) => Promise<T>): Promise<T> {
    const joined = this.current.getStore();
    const runner = joined ?? this.opened.dataSource.createQueryRunner();
    try {
      return await work(await clientOf(runner));
    } finally {
      if (!joined) await runner.release();
    }
  }

  /** TypeORM makes a savepoint of a transaction that is started inside another. */
  private async begin<T>(work: () => Promise<T>, ending: 'commit' | 'undo', isolation?: 'REPEATABLE READ'): Promise<T> {
    const joined = this.current.getStore();
    const runner = joined ?? this.opened.dataSource.createQueryRunner();
    try {
      await runner.startTransaction(isolation);
      const result = await this.current.run(runner, work);
      await (ending === 'commit' ? runner.commitTransaction() : runner.rollbackTransaction());
      return result;
    } catch (error) {
      if (joined) await runner.rollbackTransaction().catch(keepFirstError);
      throw error;
    } finally {
      if (!joined) await abandon(runner);
    }
  }
}

async function clientOf(runner: QueryRunner): Promise<PoolClient> {
  // Once released, the client may already serve someone else's transaction.
  if (runner.isReleased) throw new Error('The transaction has ended or its connection was lost');
  return (await runner.connect()) as PoolClient;
}

async function abandon(runner: QueryRunner): Promise<void> {
  if (runner.isTransactionActive) await runner.rollbackTransaction().catch(keepFirstError);
  await runner.release();
}

/** A rollback fails only on a lost connection, where the server rolls back by itself. */
function keepFirstError(): void {}
