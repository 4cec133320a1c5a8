import { type DynamicModule, Module } from '@nestjs/common';
import { Clock } from '#kernel';
import { JobClock } from './job-clock';
import { JobRunner } from './job-runner';
import { JobService } from './job.service';
import { Queue } from './queue';
import { ScheduleService } from './schedule.service';
import { WorkerService } from './worker.service';

const SERVICES = [JobService, ScheduleService, WorkerService];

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
        Queue,
        JobRunner,
        ...SERVICES,
      ],
      exports: [Clock, ...SERVICES],
    };
  }
}
