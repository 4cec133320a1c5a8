import { Injectable } from '@nestjs/common';
import { columnsOf, DatabaseService, type RowOf } from '#database';
import { Refusal } from '#kernel';
import { LogService } from '#logging';
import { type Job, JOB_ATTEMPTS, type JobState } from './job';
import { type JobLocks, lockOfJob } from './job-locks';
import { JobQueueService } from './job-queue.service';
import { JobEntity } from './job.entity';
import { JobService } from './job.service';

const JOB = columnsOf(JobEntity);
const ATTEMPT = JOB.pick('id', 'kind', 'attempts', 'attemptLimit');
/** `$1` is the kinds that are tried until they are done. */
const WAITING = `(state = 'queued' OR state IN ('failed', 'refused') AND kind = ANY($1))`;

type JobAttempt = RowOf<typeof ATTEMPT>;

interface JobOutcome {
  result?: unknown;
  refusal?: Refusal;
  progress?: Job['progress'];
}

/** For a job that is tried until it is done: 1, 2, 4... minutes after it ended, and at most an hour. */
function nextTry({ attempts }: JobAttempt, endedAt: Date): Date {
  const minutes = Math.min(2 ** Math.max(attempts - JOB_ATTEMPTS, 0), 60);
  return new Date(endedAt.getTime() + minutes * 60_000);
}

/** Changes a job's row and its entry in the queue together, so that the two always agree. */
@Injectable()
export class JobStateService {
  constructor(
    private readonly database: DatabaseService,
    private readonly queue: JobQueueService,
    private readonly jobs: JobService,
    private readonly log: LogService,
  ) {}

  /** Locks the next job before it shows as running, so that a running job whose lock is free has lost its worker. */
  async startNext(locks: JobLocks): Promise<JobEntity | undefined> {
    let locked: string | undefined;
    try {
      return await this.database.transaction(async () => {
        for (let id = await this.queue.take(); id; id = await this.queue.take()) {
          const sql = `SELECT ${ATTEMPT.sql} FROM jobs WHERE ${WAITING} AND id = $2 FOR NO KEY UPDATE`;
          const job = await this.database.first<JobAttempt>(sql, [this.jobs.kindsTriedUntilDone, id]);
          if (job && (await locks.take(id))) return this.start((locked = id));
          await this.queue.remove(id);
          // The worker that handed it back has yet to let go of it.
          if (job) await this.queue.add(job, new Date(Date.now() + 1000));
        }
        return undefined;
      });
    } catch (error) {
      if (locked) await locks.release(locked);
      throw error;
    }
  }

  done(job: JobAttempt, result: unknown, progress?: Job['progress']): Promise<void> {
    return this.whileRunning(job, () => this.end(job, 'done', { result, progress }));
  }

  refused(job: JobAttempt, refusal: Refusal): Promise<void> {
    return this.whileRunning(job, () => this.end(job, 'refused', { refusal }));
  }

  attemptFailed(job: JobAttempt): Promise<void> {
    return this.whileRunning(job, async () => {
      if (!(await this.queue.fail(job.id))) return this.giveUp(job);
      await this.database.repository(JobEntity).update(job.id, { state: 'queued' });
    });
  }

  /** For a worker that is stopping: the attempt does not count. */
  handBack(job: JobAttempt): Promise<void> {
    return this.whileRunning(job, () => this.queueAtOnce({ ...job, attempts: job.attempts - 1 }));
  }

  /** The attempt counts, or a job that kills its workers would go on doing so. */
  freeJobsOfDeadWorkers(): Promise<void> {
    return this.database.transaction(async () => {
      const orphans = await this.database.query<JobAttempt>(
        `WITH running AS MATERIALIZED (
           SELECT ${ATTEMPT.sql} FROM jobs WHERE state = 'running' FOR NO KEY UPDATE SKIP LOCKED)
         SELECT * FROM running WHERE pg_try_advisory_xact_lock(${lockOfJob('id')})`,
      );
      for (const job of orphans) await (job.attempts < job.attemptLimit ? this.queueAtOnce(job) : this.giveUp(job));
    });
  }

  /** A backup holds the jobs but not their entries in the queue. */
  async restoreQueue(): Promise<void> {
    const waiting = await this.database.query<JobAttempt & Pick<JobEntity, 'finishedAt'>>(
      `SELECT ${ATTEMPT.sql}, finished_at FROM jobs WHERE ${WAITING} ORDER BY position`,
      [this.jobs.kindsTriedUntilDone],
    );
    for (const job of waiting) await this.queue.add(job, job.finishedAt ? nextTry(job, job.finishedAt) : undefined);
  }

  private start(id: string): Promise<JobEntity> {
    return this.database.one(
      `UPDATE jobs SET state = 'running', attempts = attempts + 1, refusal = NULL, refusal_kind = NULL, finished_at = NULL
       WHERE id = $1 RETURNING ${JOB.sql}`,
      [id],
    );
  }

  /** The count of attempts keeps a worker that lost its lock from overwriting the work of the next. */
  private whileRunning({ id, attempts }: JobAttempt, change: () => Promise<void>): Promise<void> {
    return this.database.transaction(async () => {
      const sql = `SELECT FROM jobs WHERE id = $1 AND attempts = $2 AND state = 'running' FOR NO KEY UPDATE`;
      if (await this.database.execute(sql, [id, attempts])) await change();
    });
  }

  /** With a new entry, since pg-boss would have the old one back off. */
  private async queueAtOnce(job: JobAttempt): Promise<void> {
    await this.database.repository(JobEntity).update(job.id, { state: 'queued', attempts: job.attempts });
    await this.queue.remove(job.id);
    await this.queue.add(job);
  }

  private giveUp(job: JobAttempt): Promise<void> {
    const message = this.jobs.kindsTriedUntilDone.includes(job.kind)
      ? `The job has failed ${job.attempts} attempts. The log has the cause, under its id. A worker will try it again within an hour.`
      : `The job was given up after ${job.attempts} attempts. The log has the cause, under its id. Asking for it again is safe.`;
    return this.end(job, 'failed', { refusal: new Refusal('JOB_FAILED', message, 'unavailable') });
  }

  private async end(job: JobAttempt, state: JobState, { result, refusal, progress }: JobOutcome): Promise<void> {
    const stored = refusal && { ...refusal.details, code: refusal.code, message: refusal.message };
    await this.database.execute(
      `UPDATE jobs SET state = $2, result = $3, refusal = $4, refusal_kind = $5, progress = coalesce($6, progress),
         finished_at = now()
       WHERE id = $1`,
      [job.id, state, JSON.stringify(result), stored, refusal?.kind, progress],
    );
    await this.queue.remove(job.id);
    if (state !== 'done' && this.jobs.kindsTriedUntilDone.includes(job.kind))
      await this.queue.add(job, nextTry(job, new Date()));
    this.log.info(`job ${state}`, { jobId: job.id, kind: job.kind, code: refusal?.code });
  }
}
