import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { addressOf } from '../api/client';
import { refreshAll } from '../api/queries';
import type { Permission, Schema } from '../api/types';
import { upload } from '../api/upload';
import { Outcome } from '../ui/action';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { Download } from '../ui/download';
import { DropZone } from '../ui/drop-zone';
import { count, plural } from '../ui/format';
import { Failure } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { Facts } from '../ui/page';

export function ImportExport({ kind, needs, named }: { kind: string; needs: Permission; named?: boolean }) {
  const suffix = named ? ` ${kind}` : '';
  return (
    <>
      <Download href={addressOf('/v1/exports/{kind}', { path: { kind } })}>Export{suffix}</Download>
      <DialogButton label={`Import${suffix}`} title={`Import ${kind}`} needs={needs} size={720}>
        <Import kind={kind} />
      </DialogButton>
    </>
  );
}

/** The file is tried first, and loaded only when the user has seen what it would change. */
function Import({ kind }: { kind: string }) {
  const send = (file: File, dryRun: boolean) =>
    upload('/v1/imports/{kind}', { path: { kind }, query: { name: file.name, dryRun } }, file);
  const trial = useMutation({ mutationFn: (file: File) => send(file, true) });
  const load = useMutation({ mutationFn: (file: File) => send(file, false), onSuccess: () => void refreshAll() });
  if (load.data)
    return (
      <Outcome>
        <ImportReport result={load.data} />
      </Outcome>
    );
  return (
    <Stack>
      <p>
        All rows are loaded, or none.{' '}
        <a href={addressOf('/v1/templates/{kind}', { path: { kind } })} download>
          Download an empty file
        </a>{' '}
        to see the columns.
      </p>
      <DropZone
        busy={trial.isPending || load.isPending}
        onFiles={([file]) => {
          load.reset();
          if (file) trial.mutate(file);
        }}
      >
        Drop a CSV file or a workbook
      </DropZone>
      <Failure error={trial.error ?? load.error} />
      {trial.isSuccess && (
        <>
          <ImportReport result={trial.data} />
          <Group justify="end">
            <Button loading={load.isPending} onClick={() => load.mutate(trial.variables)}>
              Load {plural(trial.data.rows, 'row')}
            </Button>
          </Group>
        </>
      )}
    </Stack>
  );
}

function ImportReport({
  result: { file, dryRun, added, changed, unchanged, warnings },
}: {
  result: Schema<'ImportResult'>;
}) {
  return (
    <>
      <Notice tone={dryRun ? 'info' : 'good'}>
        {dryRun ? `${file} can be loaded. Nothing has changed yet.` : `${file} is loaded.`}
      </Notice>
      <Facts of={{ New: count(added), Changed: count(changed), Unchanged: count(unchanged) }} />
      <RowWarnings warnings={warnings} />
    </>
  );
}

export function RowWarnings({ warnings }: { warnings: Schema<'Finding'>[] }) {
  if (warnings.length === 0) return null;
  return (
    <DataTable
      label="Warnings"
      empty=""
      rows={warnings}
      columns={[
        ['Row', (found) => found.row],
        ['Column', (found) => found.column],
        ['Warning', (found) => found.message, 'prose'],
      ]}
    />
  );
}
