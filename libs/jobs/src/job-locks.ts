import type { Client, QueryResult } from 'pg';
import type { DatabaseService } from '#database';
import type { Job } from './job';
import { NEW_JOB_CHANNEL } from './job-queue.service';

/** The SQL for the lock of the job whose id is `id`. */
export function lockOfJob(id: string): string {
  return `hashtextextended('job ' || ${id}, 0)`;
}

/**
 * A worker's own connection, on which it holds a lock for each job that it runs. A lock lasts as long as the run
 * does, however long that is, and PostgreSQL frees it the moment the worker dies.
 */
export class JobLocks {
  private readonly ended = new AbortController();
  private lastQuery: Promise<unknown> = Promise.resolve();

  private constructor(private readonly session: Client) {
    session.on('error', () => this.ended.abort()).on('end', () => this.ended.abort());
  }

  static async open(database: DatabaseService, onNewJob: () => void): Promise<JobLocks> {
    const locks = new JobLocks((await database.openSession()).on('notification', onNewJob));
    await locks.query(`LISTEN ${NEW_JOB_CHANNEL}`);
    return locks;
  }

  /** Aborted once the connection, and with it every lock, is gone. */
  get lost(): AbortSignal {
    return this.ended.signal;
  }

  /** False if another worker holds it. */
  async take(jobId: string): Promise<boolean> {
    const { rowCount } = await this.query(`SELECT WHERE pg_try_advisory_lock(${lockOfJob('$1')})`, [jobId]);
    return rowCount === 1;
  }

  async release(jobId: string): Promise<void> {
    await this.query(`SELECT pg_advisory_unlock(${lockOfJob('$1')})`, [jobId]).catch(() => this.close());
  }

  /** Goes by this connection so that it shows at once and needs none from the pool. The next report replaces a lost one. */
  report(jobId: string, progress: Job['progress']): void {
    this.query(`UPDATE jobs SET progress = $2 WHERE id = $1 AND state = 'running'`, [jobId, progress]).catch(() => {});
  }

  close(): Promise<void> {
    this.ended.abort();
    return this.session.end();
  }

  private query(sql: string, values: unknown[] = []): Promise<QueryResult> {
    const send = () => this.session.query(sql, values);
    return (this.lastQuery = this.lastQuery.then(send, send));
  }
}
