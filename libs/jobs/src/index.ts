export { isFinished, type Job, JOB_STATES, type JobRun, type JobState } from './job';
export * from './job-retry.service';
export * from './job.service';
export * from './jobs.module';
export * from './schedule.service';
export * from './worker.service';
