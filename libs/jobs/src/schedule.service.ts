import { createRequire } from 'node:module';
import { Injectable } from '@nestjs/common';
import type * as CronParser from 'cron-parser';
import type { Repository } from 'typeorm';
import type { Actor } from '#access';
import { invalid } from '#kernel';
import { DatabaseService } from '#database';
import { JobScheduleEntity } from './job-schedule.entity';
import { type JobKind, JobService } from './job.service';
import { PgBossService, QUEUES } from './pg-boss.service';

export interface Timing {
  /** Minute, hour, day of month, month and day of week. */
  cron: string;
  /** Such as `America/New_York`. The machine's by default. */
  timeZone?: string | undefined;
}

export interface Schedule {
  /** Tells the schedules of one kind of job apart, as a board's code does. */
  key: string;
  cron: string;
  timeZone: string;
  nextRunAt: Date;
  lastJobId: string | null;
}

/** What pg-boss keeps until the run is due. */
interface ScheduledRun {
  kind: string;
  key: string;
  dueAt: string;
}

function presentSchedule({ key, cron, timeZone, nextRunAt, lastJobId }: JobScheduleEntity): Schedule {
  return { key, cron, timeZone, nextRunAt, lastJobId };
}

function nextRun(cron: string, timeZone: string, after = new Date()): Date {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone });
  } catch {
    throw invalid(`There is no time zone "${timeZone}". Name one such as America/New_York.`);
  }
  const parser = createRequire(__filename)('cron-parser') as typeof CronParser;
  try {
    if (cron.trim().split(/\s+/).length === 5)
      return parser.parseExpression(cron, { tz: timeZone, currentDate: after }).next().toDate();
  } catch {
    // Refused below, with an example.
  }
  throw invalid(`"${cron}" is not a schedule. Give five cron fields, such as "0 6 * * MON" for Mondays at 6:00.`);
}

/**
 * Jobs that recur. A schedule's next run waits in pg-boss as a deferred entry, which stays due until a worker takes it.
 * pg-boss's own cron would skip a run that falls due while no worker is up.
 */
@Injectable()
export class ScheduleService {
  constructor(
    private readonly database: DatabaseService,
    private readonly pgBoss: PgBossService,
    private readonly jobs: JobService,
  ) {}

  /** Makes or replaces the schedule of that kind and key. Its jobs run as `actor`. */
  set<Input extends object>(
    { name: kind }: JobKind<Input, unknown>,
    key: string,
    { cron, timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone }: Timing,
    actor: Actor,
    input: Input,
  ): Promise<Schedule> {
    return this.database.transaction(async () => {
      const nextRunAt = nextRun(cron, timeZone);
      await this.schedules.upsert({ kind, key, cron, timeZone, nextRunAt, actor, input }, ['kind', 'key']);
      const schedule = await this.schedules.findOneByOrFail({ kind, key });
      await this.defer(schedule);
      return presentSchedule(schedule);
    });
  }

  /** False if there was none. */
  async remove(kind: { name: string }, key: string): Promise<boolean> {
    return Boolean((await this.schedules.delete({ kind: kind.name, key })).affected);
  }

  async list(kind: { name: string }): Promise<Schedule[]> {
    return (await this.schedules.find({ where: { kind: kind.name }, order: { key: 'ASC' } })).map(presentSchedule);
  }

  /** A backup holds the schedules but not their entries in the queue. */
  async restoreQueue(): Promise<void> {
    for (const schedule of await this.schedules.find()) await this.defer(schedule);
  }

  /** One job for each schedule that is due, however many runs it missed and however many workers look. */
  async enqueueDue(): Promise<void> {
    const boss = await this.pgBoss.open();
    const enqueueNext = async (): Promise<boolean> => {
      const entry = await this.pgBoss.fetch<ScheduledRun>(QUEUES.schedules);
      if (!entry) return false;
      await boss.deleteJob(QUEUES.schedules.name, entry.id);
      await this.enqueue(entry.data);
      return true;
    };
    while (await this.database.transaction(enqueueNext));
  }

  private async enqueue({ kind, key, dueAt }: ScheduledRun): Promise<void> {
    const schedule = await this.schedules.findOne({ where: { kind, key }, lock: { mode: 'pessimistic_write' } });
    // The schedule was changed or ended while this run waited.
    if (schedule?.nextRunAt.toISOString() !== dueAt) return;
    const job = await this.jobs.enqueue(kind, schedule.actor, schedule.input);
    // The database's clock said that it is due, and this machine's may be behind.
    const nextRunAt = nextRun(schedule.cron, schedule.timeZone, new Date(Math.max(Date.now(), Date.parse(dueAt))));
    await this.schedules.update({ kind, key }, { nextRunAt, lastJobId: job.id });
    await this.defer({ ...schedule, nextRunAt });
  }

  /** Does nothing for a run that is waiting already. */
  private async defer({ kind, key, nextRunAt }: JobScheduleEntity): Promise<void> {
    const run: ScheduledRun = { kind, key, dueAt: nextRunAt.toISOString() };
    const options = { startAfter: nextRunAt, singletonKey: JSON.stringify(run) };
    await (await this.pgBoss.open()).send(QUEUES.schedules.name, run, options);
  }

  private get schedules(): Repository<JobScheduleEntity> {
    return this.database.repository(JobScheduleEntity);
  }
}
