import type { PoolClient } from 'pg';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import { databaseUnavailable } from './errors';

/** One connection from the pool, from when it is taken until it is given back. Its statements run one at a time. */
export class PooledConnection {
  private ended = false;
  private last: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly runner: QueryRunner,
    private readonly client: PoolClient,
  ) {}

  static async take(dataSource: DataSource): Promise<PooledConnection> {
    const runner = dataSource.createQueryRunner();
    return new PooledConnection(runner, (await runner.connect()) as PoolClient);
  }

  get manager(): EntityManager {
    this.checkOpen();
    return this.runner.manager;
  }

  run<T>(work: (client: PoolClient) => Promise<T>): Promise<T> {
    const next = () => {
      this.checkOpen();
      return work(this.client);
    };
    const result = this.last.then(next, next);
    this.last = result;
    return result;
  }

  /** Inside a transaction, TypeORM makes a savepoint. */
  begin(isolation?: 'REPEATABLE READ'): Promise<void> {
    return this.run(() => this.runner.startTransaction(isolation));
  }

  endSavepoint(ending: 'keep' | 'undo'): Promise<void> {
    return this.run(() => (ending === 'keep' ? this.runner.commitTransaction() : this.runner.rollbackTransaction()));
  }

  commit(): Promise<void> {
    return this.run(async (client) => {
      this.ended = true;
      // After a failed statement PostgreSQL answers COMMIT with a rollback, and with no error.
      const { command } = await client.query('COMMIT');
      if (command !== 'COMMIT')
        throw new Error('The transaction was rolled back, after an error that was caught inside it');
    });
  }

  /** Ends first, so that work which is still going on cannot send a statement after the rollback, where it would commit. */
  async rollBack(): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    await this.last.catch(() => {});
    // It fails only on a lost connection, where the server rolls back by itself.
    if (!this.runner.isReleased) await this.client.query('ROLLBACK').catch(() => {});
  }

  release(): Promise<void> {
    this.ended = true;
    return this.runner.release();
  }

  /** Closes the connection, so that nobody else is handed it in the middle of a transaction. */
  async sever(): Promise<void> {
    if (!this.runner.isReleased) await this.client.end();
  }

  private checkOpen(): void {
    if (this.ended) throw new Error('The transaction has ended');
    if (this.runner.isReleased) throw databaseUnavailable();
  }
}
