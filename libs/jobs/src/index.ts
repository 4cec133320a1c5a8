export { isFinished, type Job, JOB_STATES, type JobActor, type JobRun, type JobState } from './job';
export * from './job.service';
export * from './jobs.module';
export * from './schedule.service';
export * from './worker.service';
