import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMe } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { FUNDING } from '../ui/format';
import { HISTORY_FILTER } from './choices';
import { datedColumns, REPLACES } from './dated';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';

const FIELDS = everyField<Schema<'NewLimit'>>({
  procedure: { label: 'Procedure', required: true },
  funding: { label: 'Funding', choices: FUNDING },
  units: { label: 'Units', required: true },
  period: { label: 'In a', choices: ['day', 'year'], required: true },
  minAge: { label: 'From age', kind: 'integer' },
  maxAge: { label: 'To age', kind: 'integer' },
  from: { label: 'From', kind: 'date' },
  to: { label: 'To', kind: 'date' },
  board: { label: 'Board', hint: 'Empty for statewide' },
});

const FORM = {
  needs: 'contracts.write' as const,
  about: REPLACES,
  confirm: 'Save',
  fields: FIELDS,
  run: (body: Schema<'NewLimit'>) => api.post('/v1/limits', { body }).then(saved),
};

function agesOf({ minAge, maxAge }: Schema<'LimitView'>): string {
  if (maxAge !== null) return `${minAge ?? 0} to ${maxAge}`;
  return minAge === null ? 'All' : `${minAge} and over`;
}

export function Limits() {
  const { board } = useMe();
  const { query, bar, filtered } = useFilters<Query<'/v1/limits'>>([
    { name: 'procedure', label: 'Procedure' },
    HISTORY_FILTER,
  ]);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <ImportExport kind="limits" needs="contracts.write" />
          <Action {...FORM} label="Add limit" look="primary" initial={{ board }} />
        </Group>
      </Group>
      <ListTable
        label="Limits"
        list={useList('/v1/limits', { query })}
        empty={filtered ? 'No limit matches.' : 'No procedure has a limit on its units.'}
        columns={[
          ...everyColumn<Schema<'LimitView'>>({
            procedure: ['Procedure', (row) => row.procedure],
            units: ['Units', (row) => `${row.units} a ${row.period}`],
            funding: ['Funding', (row) => (row.funding ? FUNDING[row.funding] : 'Any')],
            board: ['Board', (row) => row.board ?? 'Statewide'],
            minAge: ['Ages', agesOf],
            maxAge: false,
            period: false,
          }),
          ...datedColumns<Schema<'LimitView'>>(),
          [
            'Actions',
            (row) =>
              !row.supersededAt &&
              (!board || row.board === board) && (
                <Action {...FORM} label="Change" title="Change a limit" look="row" initial={row} />
              ),
            'actions',
          ],
        ]}
      />
    </>
  );
}
