import { createRequire } from 'node:module';
import { Injectable } from '@nestjs/common';
import type PgBoss from 'pg-boss';
import { DatabaseService } from '#database';

export const QUEUES = {
  jobs: { name: 'claimboard-jobs', retryDelay: 1, retryBackoff: true },
  // `short` keeps one waiting entry for each `singletonKey`.
  schedules: { name: 'claimboard-schedules', policy: 'short' },
} as const satisfies Record<string, PgBoss.Queue>;

/**
 * pg-boss, loaded and installed at its first use, since most commands have no jobs. Its calls join the open transaction.
 * Its `work` and its supervisor are left off: each fails a job that outlasts a time limit, which is at most a day.
 */
@Injectable()
export class PgBossService {
  private boss: Promise<PgBoss> | undefined;

  constructor(private readonly database: DatabaseService) {}

  open(): Promise<PgBoss> {
    return (this.boss ??= this.install().catch((error: unknown) => {
      this.boss = undefined;
      throw error;
    }));
  }

  /** Takes the entry that has been due longest. */
  async fetch<Data>(queue: PgBoss.Queue): Promise<PgBoss.Job<Data> | undefined> {
    // pg-boss answers a failed query with no entries, which would hide the fault from the log.
    let query: Promise<unknown> | undefined;
    const db: PgBoss.Db = { executeSql: (text, values) => (query = this.executeSql(text, values)) };
    const [entry] = await (await this.open()).fetch<Data>(queue.name, { db });
    await query;
    return entry;
  }

  private async executeSql(text: string, values: unknown[]): Promise<{ rows: unknown[] }> {
    return { rows: await this.database.query(text, values) };
  }

  /** On a connection of its own, since pg-boss commits as it installs, and locked, since two `createQueue`s deadlock. */
  private async install(): Promise<PgBoss> {
    const Boss = createRequire(__filename)('pg-boss') as typeof PgBoss;
    const session = await this.database.openSession();
    try {
      await session.query(`SELECT pg_advisory_lock(hashtextextended('install queue', 0))`);
      const db: PgBoss.Db = { executeSql: (text, values) => session.query(text, values) };
      const installer = await new Boss({ db, supervise: false, schedule: false }).start();
      for (const queue of Object.values(QUEUES)) await installer.createQueue(queue.name, { ...queue });
    } finally {
      await session.end();
    }
    return new Boss({ db: { executeSql: (text, values) => this.executeSql(text, values) } });
  }
}
