import { Stack } from '@mantine/core';
import { api } from '../api/client';
import type { Schema } from '../api/types';
import { Action } from '../ui/action';
import { type Column, DataTable } from '../ui/data-table';
import { during } from '../ui/format';
import { Notice } from '../ui/marks';
import { Facts } from '../ui/page';

type Span = Schema<'MergedSpan'>;

const SPAN: Column<Span>[] = [
  ['Plan', (span) => span.plan],
  ['Days', during],
  ['Medicaid id', (span) => span.medicaidId],
];
const DROPPED: Column<Schema<'DroppedSpan'>>[] = [...SPAN, ['Plan that stands', (span) => span.standingPlan]];
const REPROCESS = 'Stored claims change only when they are reprocessed.';

export function Merge({ uci }: { uci: string }) {
  const merge = (body: Schema<'MergeBody'>) => api.post('/v1/members/{uci}/merge', { path: { uci }, body });
  return (
    <Action<Schema<'MergeBody'>>
      label="Merge"
      title={`Merge another UCI into member ${uci}`}
      needs="members.write"
      size={680}
      about={`For one person with two UCIs. This member's details and spans stand, and the other UCI still works. ${REPROCESS}`}
      fields={[
        { name: 'drop', label: 'UCI to drop', required: true },
        { name: 'samePerson', label: 'They are the same person, even if their details differ', kind: 'check' },
      ]}
      preview={async (body) => <MergePreview result={await merge({ ...body, preview: true })} />}
      run={async (body) => `UCI ${(await merge(body)).dropped.uci} is merged. ${REPROCESS}`}
    />
  );
}

export function Unmerge({ aliases }: { aliases: string[] }) {
  const unmerge = (uci: string, preview: boolean) =>
    api.post('/v1/members/{uci}/unmerge', { path: { uci }, body: { preview } });
  return (
    <Action<{ alias: string }>
      label="Undo a merge"
      needs="members.write"
      size={680}
      about={`The UCI becomes a member again, with the details and spans that it had. ${REPROCESS}`}
      fields={[
        {
          name: 'alias',
          label: 'UCI',
          choices: Object.fromEntries(aliases.map((each) => [each, each])),
          required: true,
        },
      ]}
      initial={aliases.length === 1 ? { alias: aliases[0] } : {}}
      preview={async ({ alias }) => <UnmergePreview result={await unmerge(alias, true)} />}
      run={async ({ alias }) => `Member ${(await unmerge(alias, false)).restored.uci} is restored. ${REPROCESS}`}
    />
  );
}

const described = ({ uci, lastName, firstName, birthDate }: Schema<'MergedPerson'>) =>
  `${uci}: ${lastName}, ${firstName}, born ${birthDate}`;

function MergePreview({ result }: { result: Schema<'MergeResult'> }) {
  return (
    <Stack>
      <Facts of={{ Kept: described(result.kept), Dropped: described(result.dropped) }} />
      <Coverage label="Coverage that this member gets" rows={result.movedSpans} columns={SPAN} />
      <Coverage label="Coverage that is dropped" rows={result.droppedSpans} columns={DROPPED} />
      {result.warnings.length > 0 && <Notice tone="warn">{result.warnings.join('\n')}</Notice>}
    </Stack>
  );
}

function UnmergePreview({ result }: { result: Schema<'UnmergeResult'> }) {
  return (
    <Stack>
      <Facts of={{ Restored: described(result.restored) }} />
      <Coverage label="Coverage that it has again" rows={result.restoredSpans} columns={SPAN} />
      <Coverage label="Coverage that this member loses" rows={result.withdrawnSpans} columns={SPAN} />
      <Notice tone="warn">{result.warnings.join('\n')}</Notice>
    </Stack>
  );
}

function Coverage<Row extends Span>({ label, rows, columns }: { label: string; rows: Row[]; columns: Column<Row>[] }) {
  if (rows.length === 0) return null;
  return (
    <div>
      <strong>{label}</strong>
      <DataTable label={label} rows={rows} empty="" columns={columns} />
    </div>
  );
}
