import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { useMe } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';

const FIELDS = everyField<Schema<'FundEdit'>>({
  board: false,
  name: { label: 'Name', required: true },
  ledgerCode: { label: 'Ledger code', hint: "Its account in the county's books" },
});

export function Funds() {
  const { board } = useMe();
  const edit = (row: Schema<'Fund'>) => (
    <Action
      label="Edit"
      title={`Edit fund ${row.fund}`}
      confirm="Save"
      look="row"
      needs="contracts.write"
      changesOnly
      fields={FIELDS}
      initial={row}
      run={(body) => api.patch('/v1/funds/{fund}', { path: { fund: row.fund }, body }).then(saved)}
    />
  );
  return (
    <>
      <Group justify="end">
        <ImportExport kind="funds" needs="contracts.write" />
        <Action<Schema<'NewFund'>>
          label="Add fund"
          confirm="Save"
          look="primary"
          needs="contracts.write"
          initial={{ board }}
          fields={[
            { name: 'fund', label: 'Fund', required: true },
            { name: 'board', label: 'Board', required: true },
            ...FIELDS,
          ]}
          run={(body) => api.post('/v1/funds', { body }).then(saved)}
        />
      </Group>
      <ListTable
        label="Funds"
        list={useList('/v1/funds')}
        empty="No funds yet. Add a levy or a grant here, and then allocate it to contracts."
        columns={[
          ...everyColumn<Schema<'Fund'>>({
            fund: ['Fund', (row) => row.fund],
            board: ['Board', (row) => row.board],
            name: ['Name', (row) => row.name, 'prose'],
            ledgerCode: ['Ledger code', (row) => row.ledgerCode],
          }),
          ['Actions', edit, 'actions'],
        ]}
      />
    </>
  );
}
