import { addressOf } from '../api/client';
import type { Permission, Schema } from '../api/types';
import { upload } from '../api/upload';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { Download } from '../ui/download';
import { count } from '../ui/format';
import { Notice } from '../ui/marks';
import { Facts } from '../ui/page';
import { TriedUpload } from '../ui/tried-upload';

export function ImportExport({ kind, needs, named }: { kind: string; needs: Permission; named?: boolean }) {
  const suffix = named ? ` ${kind}` : '';
  return (
    <>
      <Download href={addressOf('/v1/exports/{kind}', { path: { kind } })}>Export{suffix}</Download>
      <DialogButton label={`Import${suffix}`} title={`Import ${kind.replace('_', ' ')}`} needs={needs} size={720}>
        <Import kind={kind} />
      </DialogButton>
    </>
  );
}

function Import({ kind }: { kind: string }) {
  const template = (
    <a href={addressOf('/v1/templates/{kind}', { path: { kind } })} download>
      Download an empty file
    </a>
  );
  return (
    <TriedUpload
      about={<>All rows are loaded, or none. {template} to see the columns.</>}
      prompt="Drop a CSV file or a workbook"
      confirm="Load"
      send={(file, dryRun) =>
        upload('/v1/imports/{kind}', { path: { kind }, query: { name: file.name, dryRun } }, file)
      }
      report={(result) => <ImportReport result={result} />}
    />
  );
}

export function ImportReport({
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
