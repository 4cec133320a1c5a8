import { addressOf } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { type Column, ListTable } from '../ui/data-table';
import { Download } from '../ui/download';
import { dollars } from '../ui/format';
import { Tag } from '../ui/marks';

const totalsOf = (totals: Record<string, string>) =>
  Object.entries(totals)
    .map(([key, net]) => `${key} ${dollars(net)}`)
    .join(' · ');

export const REGISTER_COLUMNS: Column<Schema<'RegisterView'>>[] = [
  ['Register', (row) => row.register],
  ['Date', (row) => row.registerDate],
  ['Board', (row) => row.board],
  [
    'Status',
    ({ unposted }) => (unposted > 0 ? <Tag tone="warn">{unposted} to post</Tag> : <Tag tone="good">Posted</Tag>),
  ],
  ['Net by ledger reference', (row) => totalsOf(row.netByLedger), 'prose'],
  ['Net by fund', (row) => totalsOf(row.netByFund), 'prose'],
  ['Payments', (row) => row.payments.length, 'count'],
  ['Amount', (row) => row.amount, 'money'],
  [
    'Files',
    ({ register }) => (
      <>
        <Download look="row" page href={addressOf('/v1/registers/{register}/page', { path: { register } })}>
          Print
        </Download>
        <Download look="row" href={addressOf('/v1/registers/{register}/csv', { path: { register } })}>
          CSV for the auditor
        </Download>
      </>
    ),
    'actions',
  ],
];

export function Registers() {
  return (
    <ListTable
      label="Registers"
      list={useList('/v1/registers', { query: { limit: 25 } })}
      empty="No registers yet. The weekly run makes them."
      columns={REGISTER_COLUMNS}
    />
  );
}
