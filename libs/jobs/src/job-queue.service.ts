import { Injectable } from '@nestjs/common';
import { DatabaseService } from '#database';
import type { JobEntity } from './job.entity';
import { PgBossService, QUEUES } from './pg-boss.service';

/** pg-boss only polls, so workers listen here to start a job at once. */
export const NEW_JOB_CHANNEL = 'claimboard_jobs';

const QUEUE = QUEUES.jobs.name;

/**
 * A job's entry in pg-boss, under the job's own id, from when it is asked for until it has ended. pg-boss hands each to one
 * worker, in order, and decides whether and when one that failed runs again. Every call joins the open transaction.
 */
@Injectable()
export class JobQueueService {
  constructor(
    private readonly database: DatabaseService,
    private readonly pgBoss: PgBossService,
  ) {}

  /** With the attempts that the job has left, and at least one. Does nothing for a job that has an entry. */
  async add(job: Pick<JobEntity, 'id' | 'attempts' | 'attemptLimit'>, startAfter?: Date): Promise<void> {
    const retryLimit = Math.max(job.attemptLimit - job.attempts - 1, 0);
    await (await this.pgBoss.open()).send(QUEUE, {}, { id: job.id, retryLimit, startAfter });
    await this.database.execute(`NOTIFY ${NEW_JOB_CHANNEL}`);
  }

  async take(): Promise<string | undefined> {
    return (await this.pgBoss.fetch(QUEUES.jobs))?.id;
  }

  /** Reports an attempt that failed. False if it was the last. */
  async fail(id: string): Promise<boolean> {
    const boss = await this.pgBoss.open();
    await boss.fail(QUEUE, id);
    return (await boss.getJobById(QUEUE, id))?.state === 'retry';
  }

  async remove(id: string): Promise<void> {
    await (await this.pgBoss.open()).deleteJob(QUEUE, id);
  }
}
