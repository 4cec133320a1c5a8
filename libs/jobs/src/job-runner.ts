import { Injectable } from '@nestjs/common';
import { type CalendarDate, type Progress, Refusal } from '#kernel';
import { DatabaseService } from '#database';
import { LogService } from '#logging';
import type { Job, JobActor, JobState } from './job';
import { JobClock } from './job-clock';
import { type JobHolds, lockOfJob } from './job-holds';
import { JobService } from './job.service';
import { Queue } from './queue';

/** A job that keeps failing, or keeps killing its worker, is given up. */
const MAX_ATTEMPTS = 8;
const PROGRESS_INTERVAL_MS = 250;

export interface ClaimedJob {
  id: string;
  kind: string;
  actor: JobActor;
  asOf: CalendarDate;
  input: unknown;
  attempts: number;
}

function givenUp(): Refusal {
  const message = `The job was given up after ${MAX_ATTEMPTS} attempts. The log has the cause, under its id. Asking for it again is safe.`;
  return new Refusal('JOB_FAILED', message, 'unavailable');
}

/** Moves jobs through their states: queued, running, and then finished or queued again. */
@Injectable()
export class JobRunner {
  constructor(
    private readonly database: DatabaseService,
    private readonly queue: Queue,
    private readonly jobs: JobService,
    private readonly clock: JobClock,
    private readonly log: LogService,
  ) {}

  /** Holds the job before it shows as running, so that a running job with no holder has lost its worker. */
  async claim(holds: JobHolds): Promise<ClaimedJob | undefined> {
    let held: string | undefined;
    const claiming = this.database.transaction(async () => {
      for (let id = await this.queue.take(); id; id = await this.queue.take()) {
        const waiting = `SELECT FROM jobs WHERE id = $1 AND state = 'queued' FOR NO KEY UPDATE`;
        if (!(await this.database.execute(waiting, [id]))) continue;
        if (!(await holds.hold(id))) {
          await this.queue.put(id, 1);
          continue;
        }
        held = id;
        return this.database.one<ClaimedJob>(
          `UPDATE jobs SET state = 'running', attempts = attempts + 1 WHERE id = $1
           RETURNING id, kind, actor, as_of, input, attempts`,
          [id],
        );
      }
      return undefined;
    });
    try {
      return await claiming;
    } catch (error) {
      if (held) await holds.release(held);
      throw error;
    }
  }

  async run(job: ClaimedJob, holds: JobHolds, stopping: AbortSignal): Promise<void> {
    const fields = { jobId: job.id, kind: job.kind, attempt: job.attempts };
    const signal = AbortSignal.any([holds.lost, stopping]);
    let latest: Job['progress'] = null;
    let reportedAt = 0;
    const progress: Progress = (done, total, label) => {
      latest = { done, total: total ?? null, label };
      if (Date.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = Date.now();
      holds.report(job.id, latest);
    };
    try {
      if (job.attempts > MAX_ATTEMPTS) return await this.finish(job, 'failed', { refusal: givenUp() });
      const handler = this.jobs.handlerOf(job.kind);
      const result = await this.clock.during(job.asOf, () =>
        handler(job.actor, job.input, { id: job.id, progress, signal }),
      );
      await this.finish(job, 'done', { result, progress: latest });
    } catch (error) {
      if (stopping.aborted) return this.putBack(job, 0, job.attempts - 1);
      if (error instanceof Refusal && error.kind !== 'unavailable')
        return this.finish(job, 'refused', { refusal: error });
      this.log.error('job attempt failed', error, fields);
      if (job.attempts >= MAX_ATTEMPTS) return this.finish(job, 'failed', { refusal: givenUp() });
      await this.putBack(job, 2 ** (job.attempts - 1), job.attempts);
    }
  }

  /** Queues again each job whose worker has died. */
  rescue(): Promise<void> {
    return this.database.transaction(async () => {
      const orphans = await this.database.query<{ id: string }>(
        `WITH running AS MATERIALIZED (SELECT id FROM jobs WHERE state = 'running' FOR NO KEY UPDATE SKIP LOCKED)
         UPDATE jobs SET state = 'queued'
         WHERE id IN (SELECT id FROM running WHERE pg_try_advisory_xact_lock(${lockOfJob('id')})) RETURNING id`,
      );
      for (const { id } of orphans) await this.queue.put(id);
    });
  }

  /** A backup holds the jobs but not the queue, which this rebuilds. */
  async requeueWaiting(): Promise<void> {
    const waiting = `SELECT id FROM jobs WHERE state = 'queued' ORDER BY position`;
    for (const { id } of await this.database.query<{ id: string }>(waiting)) await this.queue.put(id);
  }

  private async finish(
    job: ClaimedJob,
    state: JobState,
    { result, refusal, progress }: { result?: unknown; refusal?: Refusal; progress?: Job['progress'] },
  ): Promise<void> {
    const stored = refusal && { ...refusal.details, code: refusal.code, message: refusal.message };
    // The count of attempts keeps a worker that lost its hold from overwriting the work of the next.
    await this.database.execute(
      `UPDATE jobs SET state = $3, result = $4, refusal = $5, refusal_kind = $6, progress = coalesce($7, progress),
         finished_at = now()
       WHERE id = $1 AND attempts = $2`,
      [job.id, job.attempts, state, JSON.stringify(result), stored, refusal?.kind, progress],
    );
    this.log.info(`job ${state}`, { jobId: job.id, kind: job.kind, code: refusal?.code });
  }

  private putBack(job: ClaimedJob, afterSeconds: number, attempts: number): Promise<void> {
    return this.database.transaction(async () => {
      const sql = `UPDATE jobs SET state = 'queued', attempts = $3 WHERE id = $1 AND attempts = $2 AND state = 'running'`;
      if (await this.database.execute(sql, [job.id, job.attempts, attempts]))
        await this.queue.put(job.id, afterSeconds);
    });
  }
}
