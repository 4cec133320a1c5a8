import { Button, Progress as Bar, Skeleton, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Progress } from '../api/jobs';
import { Problem } from '../api/problem';
import { count } from './format';
import { Notice } from './marks';

export function Failure({ error, retry }: { error: Error | null; retry?: () => unknown }) {
  if (!error) return null;
  const lasting = error instanceof Problem && [400, 403, 404].includes(error.status);
  return (
    <Notice tone="bad">
      {error.message}
      {retry && !lasting && (
        <Button ml="sm" size="compact-xs" variant="default" onClick={() => void retry()}>
          Try again
        </Button>
      )}
    </Notice>
  );
}

export function Waiting() {
  return (
    <Stack p="sm" role="status" aria-label="Loading" aria-busy>
      {['90%', '70%', '80%'].map((width) => (
        <Skeleton key={width} height={14} width={width} />
      ))}
    </Stack>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

export function Loaded<Data>({ query, children }: LoadedProps<Data>) {
  if (query.error) return <Failure error={query.error} retry={query.refetch} />;
  return query.data === undefined ? <Waiting /> : children(query.data);
}

export function JobProgress({ progress }: { progress: Progress | null }) {
  if (!progress) return null;
  const { label, done, total } = progress;
  const percent = total ? Math.floor((100 * done) / total) : null;
  return (
    <Stack gap={4} role="status">
      <span>
        {label}
        {percent === null ? done > 0 && `: ${count(done)}` : `: ${percent}%`}
      </span>
      <Bar aria-label={label} value={percent ?? 100} animated={percent === null} />
    </Stack>
  );
}
