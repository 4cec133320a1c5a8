import { createRequire } from 'node:module';
import { Injectable } from '@nestjs/common';
import type * as CronParser from 'cron-parser';
import { invalid } from '#kernel';
import { DatabaseService } from '#database';
import type { JobActor } from './job';
import { type JobKind, JobService } from './job.service';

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

const COLUMNS = 'key, cron, time_zone, next_run_at, last_job_id';

function nextRun(cron: string, timeZone: string): Date {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone });
  } catch {
    throw invalid(`There is no time zone "${timeZone}". Name one such as America/New_York.`);
  }
  const parser = createRequire(__filename)('cron-parser') as typeof CronParser;
  try {
    if (cron.trim().split(/\s+/).length === 5) return parser.parseExpression(cron, { tz: timeZone }).next().toDate();
  } catch {
    // Refused below, with an example.
  }
  throw invalid(`"${cron}" is not a schedule. Give five cron fields, such as "0 6 * * MON" for Mondays at 6:00.`);
}

/** Jobs that recur. pg-boss's own cron allows one schedule a queue, and skips a run that is due while no worker is up. */
@Injectable()
export class ScheduleService {
  constructor(
    private readonly database: DatabaseService,
    private readonly jobs: JobService,
  ) {}

  /** Makes or replaces the schedule of that kind and key. Its jobs run as `actor`. */
  async set<Actor extends JobActor, Input>(
    kind: JobKind<Actor, Input, unknown>,
    key: string,
    { cron, timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone }: Timing,
    actor: Actor,
    input: Input,
  ): Promise<Schedule> {
    return this.database.one(
      `INSERT INTO job_schedules (kind, key, cron, time_zone, next_run_at, actor, input) VALUES ($1, $2, $3, $4, $5, $6, $7)
       ON CONFLICT (kind, key) DO UPDATE SET cron = $3, time_zone = $4, next_run_at = $5, actor = $6, input = $7
       RETURNING ${COLUMNS}`,
      [kind.name, key, cron, timeZone, nextRun(cron, timeZone), actor, JSON.stringify(input)],
    );
  }

  /** False if there was none. */
  async remove(kind: { name: string }, key: string): Promise<boolean> {
    return (
      (await this.database.execute('DELETE FROM job_schedules WHERE kind = $1 AND key = $2', [kind.name, key])) > 0
    );
  }

  list(kind: { name: string }): Promise<Schedule[]> {
    return this.database.query(`SELECT ${COLUMNS} FROM job_schedules WHERE kind = $1 ORDER BY key`, [kind.name]);
  }

  /** One job for each schedule that is due, however many runs it missed and however many workers look. */
  enqueueDue(): Promise<void> {
    return this.database.transaction(async () => {
      const due = await this.database.query<Schedule & { kind: string; actor: JobActor; input: unknown }>(
        'SELECT * FROM job_schedules WHERE next_run_at <= least(now(), $1) FOR UPDATE SKIP LOCKED',
        [new Date()],
      );
      for (const { kind, key, cron, timeZone, actor, input } of due) {
        const job = await this.jobs.enqueue(kind, actor, input);
        await this.database.execute(
          'UPDATE job_schedules SET next_run_at = $3, last_job_id = $4 WHERE kind = $1 AND key = $2',
          [kind, key, nextRun(cron, timeZone), job.id],
        );
      }
    });
  }
}
