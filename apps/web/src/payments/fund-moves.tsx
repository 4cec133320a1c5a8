import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { useBoardFilter } from '../reference/choices';
import { Action } from '../ui/action';
import { type Column, DataTable, ListTable } from '../ui/data-table';
import { dollars } from '../ui/format';

const COLUMNS: Column<Schema<'FundMoveView'>>[] = [
  ['Board', (row) => row.board],
  ['Contract', (row) => row.contract],
  ['From', (row) => row.fromFund ?? 'No fund'],
  ['To', (row) => row.toFund ?? 'No fund'],
  ['Claims', (row) => row.claims, 'count'],
  ['Amount', (row) => row.amount, 'money'],
];

export function FundMoves() {
  const { query, bar } = useBoardFilter();
  const optimize = (apply: boolean) => api.post('/v1/fund-moves', { body: { ...query, apply } });
  return (
    <>
      <Group justify="space-between" align="end">
        <div>{bar}</div>
        <Action
          label="Optimize funds"
          confirm="Book the moves"
          look="primary"
          size={720}
          needs="payments.run"
          about="Moves claims' draws to allocations that come first and have room, such as an expiring grant before the levy. No provider's payment changes."
          preview={async () => (
            <DataTable
              label="Moves to book"
              rows={(await optimize(false)).moves}
              empty="Nothing to move."
              columns={COLUMNS}
            />
          )}
          run={() => optimize(true).then(({ amount }) => `Moved ${dollars(amount)}.`)}
        />
      </Group>
      <ListTable<Schema<'BookedFundMoveView'>>
        label="Moves between funds"
        list={useList('/v1/fund-moves', { query })}
        empty="No finalized claim has moved to another fund."
        columns={[['Posted', (row) => `${row.postedDate} by ${row.postedBy}`], ...COLUMNS]}
      />
    </>
  );
}
