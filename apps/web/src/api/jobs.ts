import { useState } from 'react';
import { api } from './client';
import { Problem } from './problem';
import type { Reply } from './types';

type AnyJob = Reply<'/v1/jobs/{id}'>;
type Job<Result> = Pick<AnyJob, 'id' | 'state' | 'progress' | 'refusal'> & { result: Result | null };

export type Progress = NonNullable<AnyJob['progress']>;

/** Follows a job to its end, and gives its result. */
export type Follow = <Result>(started: Promise<Job<Result>>) => Promise<Result>;

export function useJob(): { follow: Follow; progress: Progress | null } {
  const [progress, setProgress] = useState<Progress | null>(null);

  async function follow<Result>(started: Promise<Job<Result>>): Promise<Result> {
    let job = await started;
    try {
      while (job.state === 'queued' || job.state === 'running') {
        setProgress(
          job.progress ?? { done: 0, total: null, label: job.state === 'queued' ? 'Waiting for a worker' : 'Working' },
        );
        await new Promise((resolve) => setTimeout(resolve, 700));
        job = (await api.get('/v1/jobs/{id}', { path: { id: job.id } })) as Job<Result>;
      }
    } finally {
      setProgress(null);
    }
    if (job.state === 'done') return job.result as Result;
    throw new Problem(
      409,
      job.refusal?.code ?? 'FAILED',
      job.refusal?.message ?? `Job ${job.id} failed. The log says why.`,
    );
  }

  return { follow, progress };
}
