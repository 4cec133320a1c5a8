import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Settings } from '#kernel';
import { DatabaseService, worksAtOnce } from '#database';
import { LogService } from '#logging';
import { JobLocks } from './job-locks';
import { JobRunnerService } from './job-runner.service';
import { JobStateService } from './job-state.service';
import type { JobEntity } from './job.entity';
import { JobService } from './job.service';
import { ScheduleService } from './schedule.service';

const ROUND_MS = 1000;
const STOP_GRACE_MS = 10_000;

/** Runs jobs in this process until it stops. Any number of processes may, against one database. */
@Injectable()
export class WorkerService implements OnModuleDestroy {
  private readonly capacity: number;
  private readonly stopping = new AbortController();
  private readonly running = new Set<Promise<void>>();
  private nudge = new AbortController();
  private locks: JobLocks | undefined;
  private loop: Promise<void> | undefined;
  private tendedAt = 0;

  constructor(
    private readonly database: DatabaseService,
    private readonly jobs: JobService,
    private readonly runner: JobRunnerService,
    private readonly states: JobStateService,
    private readonly schedules: ScheduleService,
    private readonly log: LogService,
    settings: Settings,
  ) {
    const most = worksAtOnce(settings);
    this.capacity = settings.integer('CLAIMBOARD_WORKER_JOBS', Math.min(most, 3), 1, most);
  }

  start(): void {
    this.loop ??= this.database.outside(() => this.work());
  }

  /** Takes no more jobs, and lets those in hand end. One that outlasts the grace is finished by the next worker. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.nudge.abort();
    const ended = this.loop?.then(() => Promise.all(this.running));
    await Promise.race([ended, sleep(STOP_GRACE_MS, undefined, { ref: false })]);
    await this.locks?.close();
  }

  onModuleDestroy(): Promise<void> {
    return this.stop();
  }

  private async work(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      const { signal } = (this.nudge = new AbortController());
      try {
        await this.round();
        await sleep(ROUND_MS, undefined, { signal }).catch(() => {});
      } catch (error) {
        this.log.warn('worker cannot reach its jobs', error);
        await sleep(ROUND_MS, undefined, { signal: this.stopping.signal }).catch(() => {});
      }
    }
  }

  private async round(): Promise<void> {
    const locks = await this.connect();
    if (Date.now() - this.tendedAt >= ROUND_MS) {
      this.tendedAt = Date.now();
      await this.states.freeJobsOfDeadWorkers();
      for (const chore of [() => this.schedules.enqueueDue(), ...this.jobs.chores]) {
        await chore().catch((error: unknown) => this.log.warn('worker chore failed', error));
      }
    }
    while (this.running.size < this.capacity && !this.stopping.signal.aborted) {
      const job = await this.states.startNext(locks);
      if (!job) return;
      const run = this.run(job, locks).finally(() => {
        this.running.delete(run);
        this.nudge.abort();
      });
      this.running.add(run);
    }
  }

  private async connect(): Promise<JobLocks> {
    if (this.locks && !this.locks.lost.aborted) return this.locks;
    // Jobs of a lost connection are told to stop, and must have done so before this process takes them again.
    await Promise.all(this.running);
    this.stopping.signal.throwIfAborted();
    await this.states.restoreQueue();
    await this.schedules.restoreQueue();
    return (this.locks = await JobLocks.open(this.database, () => this.nudge.abort()));
  }

  private async run(job: JobEntity, locks: JobLocks): Promise<void> {
    try {
      await this.runner.run(job, locks, this.stopping.signal);
    } catch (error) {
      this.log.warn('job outcome not stored, so it will run again', error, { jobId: job.id });
    } finally {
      await locks.release(job.id);
    }
  }
}
