import { type DynamicModule, Module } from '@nestjs/common';
import { Clock } from '#kernel';
import { JobClock } from './job-clock';
import { JobQueueService } from './job-queue.service';
import { JobRetryService } from './job-retry.service';
import { JobRunnerService } from './job-runner.service';
import { JobStateService } from './job-state.service';
import { JobService } from './job.service';
import { PgBossService } from './pg-boss.service';
import { ScheduleService } from './schedule.service';
import { WorkerService } from './worker.service';

const SERVICES = [JobService, JobRetryService, ScheduleService, WorkerService];

@Module({})
export class JobsModule {
  /** Gives every library the jobs, and a clock that keeps a job on the date on which it was asked for. */
  static forRoot(clock: Clock): DynamicModule {
    return {
      module: JobsModule,
      global: true,
      providers: [
        { provide: JobClock, useValue: new JobClock(clock) },
        { provide: Clock, useExisting: JobClock },
        PgBossService,
        JobQueueService,
        JobStateService,
        JobRunnerService,
        ...SERVICES,
      ],
      exports: [Clock, ...SERVICES],
    };
  }
}
