import { addressOf, api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { dateFilters, useBoardChoice, useBoardFilter, useProviderChoice, useProviderName } from '../reference/choices';
import { Action } from '../ui/action';
import { type Column, DataTable, ListTable } from '../ui/data-table';
import { Download } from '../ui/download';
import { useFilters } from '../ui/filters';
import { dollars, plural } from '../ui/format';
import { Notice, Tag } from '../ui/marks';
import { Page, Panel, Tabs } from '../ui/page';
import { PAYMENT_COLUMNS } from './payment-columns';

export function PaymentsPage() {
  const verify = (
    <Action
      label="Verify the ledger"
      confirm="Verify"
      size={760}
      about="Checks the claims, the payments and the stored 835s against each other. It changes nothing."
      run={async (_, follow) => <Verification result={await follow(api.post('/v1/verify', { body: {} }))} />}
    />
  );
  return (
    <Page title="Payments" actions={verify}>
      <Tabs
        tabs={[
          { name: 'payments', label: 'Payments', content: <Payments /> },
          { name: 'registers', label: 'Registers', content: <Registers /> },
          { name: 'balances', label: 'Balances owed', content: <Balances /> },
        ]}
      />
    </Page>
  );
}

function Verification({
  result: { ok, claims, payments, remittances, findingCount, findings },
}: {
  result: Schema<'Verification'>;
}) {
  const checked = `${plural(claims, 'claim')}, ${plural(payments, 'payment')} and ${plural(remittances, 'remittance')}`;
  if (ok) return <Notice tone="good">Everything agrees: {checked}.</Notice>;
  return (
    <>
      <Notice tone="bad">
        {plural(findingCount, 'finding')} in {checked}.
      </Notice>
      <DataTable
        label="Findings"
        rows={findings}
        empty=""
        columns={[
          ['Board', (row) => row.board],
          ['About', (row) => row.subject],
          ['Finding', (row) => row.message, 'prose'],
        ]}
      />
    </>
  );
}

function Payments() {
  const { query, bar, filtered } = useFilters<Query<'/v1/payments'>>([
    useBoardChoice(),
    useProviderChoice(),
    { name: 'status', label: 'Status', choices: { registered: 'Needs its number', posted: 'Posted' }, width: 150 },
    { name: 'checkNumber', label: 'Check number' },
    ...dateFilters('Registered'),
  ]);
  return (
    <>
      {bar}
      <ListTable
        label="Payments"
        list={useList('/v1/payments', { query })}
        empty={filtered ? 'No payment matches.' : 'No payments yet. The weekly run makes them.'}
        totals
        columns={PAYMENT_COLUMNS}
      />
    </>
  );
}

export const REGISTER_COLUMNS: Column<Schema<'RegisterView'>>[] = [
  ['Register', (row) => row.register],
  ['Date', (row) => row.registerDate],
  ['Board', (row) => row.board],
  [
    'Status',
    ({ unposted }) => (unposted > 0 ? <Tag tone="warn">{unposted} to post</Tag> : <Tag tone="good">Posted</Tag>),
  ],
  [
    'Net by ledger reference',
    (row) =>
      Object.entries(row.netByLedger)
        .map(([ledger, net]) => `${ledger} ${dollars(net)}`)
        .join(' · '),
    'prose',
  ],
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

function Registers() {
  return (
    <ListTable
      label="Registers"
      list={useList('/v1/registers', { query: { limit: 25 } })}
      empty="No registers yet. The weekly run makes them."
      columns={REGISTER_COLUMNS}
    />
  );
}

function Settle({ balance: { board, upi, owed } }: { balance: Schema<'BalanceView'> }) {
  const path = { board, upi };
  const form = {
    look: 'row',
    needs: 'payments.run',
    confirm: 'Post',
    about: `Provider ${upi} owes board ${board} ${dollars(owed)}. The next 835 shows what you post here.`,
  } as const;
  const amount = { name: 'amount', label: 'Amount', required: true } as const;
  const note = { name: 'note', label: 'Note', kind: 'note' } as const;
  const posted = (balance: Schema<'BalanceView'>) => `Posted. ${dollars(balance.owed)} is still owed.`;
  return (
    <>
      <Action<Schema<'RefundBody'>>
        {...form}
        label="Post a refund"
        fields={[amount, { name: 'checkNumber', label: "The provider's check number", required: true }, note]}
        run={(body) => api.post('/v1/balances/{board}/{upi}/refunds', { path, body }).then(posted)}
      />
      <Action<Schema<'WriteOffBody'>>
        {...form}
        label="Write off"
        fields={[amount, { name: 'reference', label: 'Reference' }, note]}
        run={(body) => api.post('/v1/balances/{board}/{upi}/write-offs', { path, body }).then(posted)}
      />
    </>
  );
}

function Balances() {
  const providerName = useProviderName();
  const { query, bar } = useBoardFilter();
  return (
    <>
      {bar}
      <ListTable
        label="Balances"
        list={useList('/v1/balances', { query })}
        empty="No provider owes anything. A balance arises when a week's reversals exceed its payments."
        totals
        columns={[
          ['Board', (row) => row.board],
          ['Provider', (row) => providerName(row.upi), 'prose'],
          ['Since', (row) => row.since],
          ['Reference', (row) => row.reference],
          ['Forwarded', (row) => row.forwarded, 'money'],
          ['Settled', (row) => row.settled, 'money'],
          ['Owed', (row) => row.owed, 'money'],
          ['Actions', (row) => <Settle balance={row} />, 'actions'],
        ]}
      />
      <Panel title="Refunds and write-offs" flush>
        <ListTable
          label="Refunds and write-offs"
          list={useList('/v1/settlements', { query })}
          empty="None have been posted."
          columns={[
            ['Posted', (row) => `${row.postedDate} by ${row.postedBy}`],
            ['Kind', (row) => (row.kind === 'refund' ? 'Refund' : 'Write-off')],
            ['Board', (row) => row.board],
            ['Provider', (row) => providerName(row.upi), 'prose'],
            ['Reference', (row) => row.reference],
            ['Note', (row) => row.note, 'prose'],
            ['Amount', (row) => row.amount, 'money'],
          ]}
        />
      </Panel>
    </>
  );
}
