import { createRequire } from 'node:module';
import { Injectable } from '@nestjs/common';
import type PgBoss from 'pg-boss';
import { DatabaseService } from '#database';

const QUEUE = 'claimboard';
export const QUEUE_CHANNEL = 'claimboard_jobs';

/**
 * The order in which jobs are due, kept by pg-boss. An entry is only a job's id, and is deleted when taken,
 * so pg-boss's expiry never sees a long run. Every call joins the open transaction.
 */
@Injectable()
export class Queue {
  private boss: Promise<PgBoss> | undefined;
  private readonly db: PgBoss.Db = {
    executeSql: async (text, values) => ({ rows: await this.database.query(text, values) }),
  };

  constructor(private readonly database: DatabaseService) {}

  /** Does nothing for a job that is waiting already. */
  async put(jobId: string, afterSeconds = 0): Promise<void> {
    const boss = await this.open();
    await boss.send(QUEUE, { jobId }, { db: this.db, singletonKey: jobId, startAfter: afterSeconds });
    await this.database.execute(`NOTIFY ${QUEUE_CHANNEL}`);
  }

  async take(): Promise<string | undefined> {
    const boss = await this.open();
    const [entry] = await boss.fetch<{ jobId: string }>(QUEUE, { db: this.db });
    if (entry) await boss.deleteJob(QUEUE, entry.id, { db: this.db });
    return entry?.data.jobId;
  }

  private open(): Promise<PgBoss> {
    return (this.boss ??= this.install().catch((error: unknown) => {
      this.boss = undefined;
      throw error;
    }));
  }

  /** On a connection of its own, since pg-boss commits as it installs, and locked, since two `createQueue`s deadlock. */
  private async install(): Promise<PgBoss> {
    // Loaded late: most commands have no jobs.
    const Boss = createRequire(__filename)('pg-boss') as typeof PgBoss;
    const session = await this.database.openSession();
    try {
      await session.query(`SELECT pg_advisory_lock(hashtextextended('install queue', 0))`);
      const db: PgBoss.Db = { executeSql: (text, values) => session.query(text, values) };
      const boss = await new Boss({ db, supervise: false, schedule: false }).start();
      if (!(await boss.getQueue(QUEUE))) await boss.createQueue(QUEUE, { name: QUEUE, policy: 'short' });
      return boss;
    } finally {
      await session.end();
    }
  }
}
