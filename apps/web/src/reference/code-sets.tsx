import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useAll, useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMay } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { count } from '../ui/format';
import { HISTORY_FILTER, PERIOD_FIELDS } from './choices';
import { datedColumns, REPLACES, WITHDRAWS } from './dated';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';
import { NationalImport } from './national-import';

type SetCode = Schema<'SetCodeView'>;

const FORM = {
  needs: 'contracts.write' as const,
  about: `${REPLACES} Stored claims change only when they are reprocessed.`,
  confirm: 'Save',
  fields: everyField<Schema<'NewSetCode'>>({
    set: { label: 'Set', hint: 'A new name makes a set', required: true },
    code: { label: 'Code', hint: 'F1* is every code that starts with F1', required: true },
    from: { label: 'From', kind: 'date', hint: 'Empty for no start' },
    to: PERIOD_FIELDS.to,
  }),
  run: (body: Schema<'NewSetCode'>) => api.post('/v1/code-sets/codes', { body }).then(saved),
};

function actions(row: SetCode) {
  return (
    <>
      <Action {...FORM} label="Change or end" title="Change or end a code" look="row" initial={row} />
      <Action
        label="Withdraw"
        title="Withdraw a code"
        look="row"
        needs="contracts.write"
        about={`For a code entered by mistake: ${row.code} in ${row.set}. ${WITHDRAWS}`}
        run={() =>
          api.delete('/v1/code-sets/codes/{id}', { path: { id: row.id } }).then(() => 'The code is withdrawn.')
        }
      />
    </>
  );
}

export function CodeSets() {
  const [sets, isState] = [useAll('/v1/code-sets', true), useMay('state.write')];
  const choices = sets.map(({ set, codes }) => ({ value: set, label: `${set} (${count(codes)})` }));
  const { query, bar, filtered } = useFilters<Query<'/v1/code-sets/codes'>>([
    { name: 'set', label: 'Set', choices, unset: 'All', width: 200 },
    { name: 'code', label: 'Code starts with' },
    HISTORY_FILTER,
  ]);
  const mayChange = (row: SetCode) =>
    isState || sets.some(({ set, madeByYourBoard }) => set === row.set && madeByYourBoard);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <ImportExport kind="code_sets" needs="contracts.write" />
          <NationalImport
            kind="icd10"
            label="ICD-10"
            about="The ICD-10-CM order file. Its billable codes become the set ICD10."
            dateHint="Empty to go by the year in the file's name"
          />
          <NationalImport
            kind="leie"
            label="exclusions"
            about="The federal list of excluded individuals and entities, or a monthly supplement. Its NPIs become the set LEIE."
          />
          <Action {...FORM} label="Add code" look="primary" initial={{ set: query.set }} />
        </Group>
      </Group>
      <ListTable
        label="Codes"
        list={useList('/v1/code-sets/codes', { query })}
        empty={
          filtered ? 'No code matches.' : 'No code sets yet. A rule or a limit can name one in place of many codes.'
        }
        columns={[
          ...everyColumn<SetCode>({ set: ['Set', (row) => row.set], code: ['Code', (row) => row.code] }),
          ...datedColumns<SetCode>(),
          ['Actions', (row) => !row.supersededAt && mayChange(row) && actions(row), 'actions'],
        ]}
      />
    </>
  );
}
