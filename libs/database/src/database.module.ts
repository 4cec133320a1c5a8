import { type DynamicModule, Module } from '@nestjs/common';
import { Clock, Settings } from '#kernel';
import { Database } from './database';
import { JobClock } from './jobs/job-clock';
import { JobRunner } from './jobs/job-runner';
import { Jobs } from './jobs/jobs';
import { Queue } from './jobs/queue';
import { Schedules } from './jobs/schedules';
import { Worker } from './jobs/worker';
import { Log } from './log';

const SHARED = [Database, Jobs, Schedules, Worker, Log];

@Module({})
export class DatabaseModule {
  /** Gives every library the database, jobs, the log, the settings and the clock. */
  static forRoot(settings: Settings, clock: Clock): DynamicModule {
    return {
      module: DatabaseModule,
      global: true,
      providers: [
        { provide: Settings, useValue: settings },
        { provide: JobClock, useValue: new JobClock(clock) },
        { provide: Clock, useExisting: JobClock },
        Queue,
        JobRunner,
        ...SHARED,
      ],
      exports: [Settings, Clock, ...SHARED],
    };
  }
}
