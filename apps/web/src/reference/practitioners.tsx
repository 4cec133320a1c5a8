import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { nameOf } from '../ui/format';
import { HISTORY_FILTER, PERIOD_FIELDS, useProviderName } from './choices';
import { datedColumns, REPLACES, WITHDRAWS } from './dated';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';

type Practitioner = Schema<'PractitionerView'>;

const FORM = {
  about: `${REPLACES} Stored claims change only when they are reprocessed.`,
  confirm: 'Save',
  fields: everyField<Schema<'NewPractitioner'>>({
    npi: { label: 'NPI', required: true },
    level: { label: 'Level', hint: 'As rates and rules name it', required: true },
    lastName: { label: 'Last name', required: true },
    firstName: { label: 'First name', required: true },
    from: { label: 'From', kind: 'date', hint: 'Empty for no start' },
    to: PERIOD_FIELDS.to,
    upi: { label: "Provider's UPI", hint: 'Empty for any provider' },
  }),
  run: (body: Schema<'NewPractitioner'>) => api.post('/v1/practitioners', { body }).then(saved),
};

function actions(row: Practitioner) {
  if (row.supersededAt) return null;
  return (
    <>
      <Action
        {...FORM}
        needs="state.write"
        label="Change or end"
        title="Change a practitioner"
        look="row"
        initial={row}
      />
      <Action
        label="Withdraw"
        title="Withdraw a practitioner"
        look="row"
        needs="state.write"
        about={`For a row entered by mistake: ${nameOf(row)} as ${row.level}. ${WITHDRAWS}`}
        run={() => api.delete('/v1/practitioners/{id}', { path: { id: row.id } }).then(() => 'The row is withdrawn.')}
      />
    </>
  );
}

export function Practitioners() {
  const providerName = useProviderName();
  const { query, bar, filtered } = useFilters<Query<'/v1/practitioners'>>([
    { name: 'search', label: 'NPI or last name', width: 200 },
    HISTORY_FILTER,
  ]);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <ImportExport kind="practitioners" needs="contracts.write" />
          <Action {...FORM} needs="contracts.write" label="Add practitioner" look="primary" />
        </Group>
      </Group>
      <ListTable
        label="Practitioners"
        list={useList('/v1/practitioners', { query })}
        empty={
          filtered ? 'No practitioner matches.' : 'No practitioners yet. Add them if a rate or a rule asks for a level.'
        }
        columns={[
          ...everyColumn<Practitioner>({
            npi: ['NPI', (row) => row.npi],
            lastName: ['Name', nameOf, 'prose'],
            firstName: false,
            level: ['Level', (row) => row.level],
            upi: ['Provider', (row) => (row.upi ? providerName(row.upi) : 'Any'), 'prose'],
          }),
          ...datedColumns<Practitioner>(),
          ['Actions', actions, 'actions'],
        ]}
      />
    </>
  );
}
