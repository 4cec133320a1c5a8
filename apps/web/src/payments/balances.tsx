import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { useBoardFilter, useProviderName } from '../reference/choices';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { cents, dollars } from '../ui/format';
import { Panel } from '../ui/page';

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

export function Balances() {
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
          ['Actions', (row) => cents(row.owed) > 0 && <Settle balance={row} />, 'actions'],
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
