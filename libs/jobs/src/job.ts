import type { CalendarDate, Progress } from '#kernel';

/** Who asked for a job. Its scope is also the job's: nobody outside it sees the job. */
export interface JobActor {
  name: string;
  roles: readonly string[];
  board: string | null;
  upi: string | null;
}

export const JOB_STATES = ['queued', 'running', 'done', 'refused', 'failed'] as const;

export type JobState = (typeof JOB_STATES)[number];

export interface Job<Result = unknown> {
  id: string;
  kind: string;
  state: JobState;
  requestedBy: string;
  board: string | null;
  upi: string | null;
  /** The business date on which it was asked for, and on which it runs. */
  asOf: CalendarDate;
  attempts: number;
  progress: { done: number; total: number | null; label: string } | null;
  /** Null until it is done. */
  result: Result | null;
  /** Why it was refused, or failed. */
  refusal: { code: string; message: string } | null;
  createdAt: Date;
  finishedAt: Date | null;
}

export interface JobRun {
  id: string;
  progress: Progress;
  /** Aborted when the worker is stopping. Long work calls `throwIfAborted()` between batches. */
  signal: AbortSignal;
}

/**
 * Runs outside any transaction, and again after a crash, so it must be safe to repeat.
 * A `Refusal` ends the job, and any other error has it retried. Input and result are stored as JSON.
 */
export type JobHandler<Actor extends JobActor, Input, Result> = (
  actor: Actor,
  input: Input,
  run: JobRun,
) => Promise<Result>;

export const JOB_COLUMNS = `id, kind, state, actor->>'name' AS requested_by, board, upi, as_of, attempts,
  progress, result, refusal, created_at, finished_at`;

export function isFinished(job: Job): boolean {
  return job.state !== 'queued' && job.state !== 'running';
}
