import { Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useJob } from '../api/jobs';
import type { Schema } from '../api/types';
import { upload } from '../api/upload';
import { DropZone } from '../ui/drop-zone';
import { Failure, JobProgress } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { DollarReport } from '../worklists/dollar-report';

/** With a `kind`, it tries a file of that kind and not a rate sheet. */
export function RateTrial({ kind }: { kind?: 'limits' | 'conflicts' | 'fee_scales' }) {
  const { follow, progress } = useJob();
  const trial = useMutation({
    mutationFn: (file: File) =>
      follow<Schema<'RatesTrialReport'> | Schema<'RulesTrialReport'>>(
        kind
          ? upload('/v1/imports/{kind}/try', { path: { kind }, query: { name: file.name } }, file)
          : upload('/v1/rates/try', { query: { name: file.name } }, file),
      ),
  });
  return (
    <Stack>
      <DropZone busy={trial.isPending} onFiles={([file]) => file && trial.mutate(file)}>
        Drop {kind ? `a file of ${kind}` : 'a rate sheet'} to see what it would do to the stored claims. Nothing is
        loaded.
      </DropZone>
      <JobProgress progress={progress} />
      <Failure error={trial.error} />
      {trial.data &&
        'warnings' in trial.data &&
        trial.data.warnings.map((warning) => (
          <Notice key={warning} tone="warn">
            {warning}
          </Notice>
        ))}
      {trial.data && <DollarReport report={trial.data} />}
    </Stack>
  );
}
