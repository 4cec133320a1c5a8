import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Outcome } from './action';
import { DropZone } from './drop-zone';
import { Failure } from './loaded';
import { useWrite } from './use-write';

interface TriedUploadProps<Result> {
  prompt: string;
  confirm: string;
  about?: ReactNode;
  send: (file: File, preview: boolean) => Promise<Result>;
  report: (result: Result) => ReactNode;
}

/** The file is tried first, and taken in only when the user has seen what it would change. */
export function TriedUpload<Result>({ prompt, confirm, about, send, report }: TriedUploadProps<Result>) {
  const trial = useMutation({ mutationFn: (file: File) => send(file, true) });
  const load = useWrite(confirm, (file: File) => send(file, false), report);
  if (load.isSuccess) return <Outcome>{report(load.data)}</Outcome>;
  return (
    <Stack>
      {about && <p>{about}</p>}
      <DropZone
        busy={trial.isPending || load.isPending}
        onFiles={([file]) => {
          load.reset();
          if (file) trial.mutate(file);
        }}
      >
        {prompt}
      </DropZone>
      <Failure error={trial.error ?? load.error} />
      {trial.isSuccess && (
        <>
          {report(trial.data)}
          <Group justify="end">
            <Button loading={load.isPending} onClick={() => load.mutate(trial.variables)}>
              {confirm}
            </Button>
          </Group>
        </>
      )}
    </Stack>
  );
}
