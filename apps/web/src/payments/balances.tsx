import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { useBoardChoice, useBoardFilter, useProviderChoice, useProviderName } from '../reference/choices';
import { useMe } from '../shell/session';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { cents, dollars } from '../ui/format';
import { Panel } from '../ui/page';
import { WHY } from './payment-actions';

const amount = { name: 'amount', label: 'Amount', required: true } as const;
const checkNumber = { name: 'checkNumber', label: "The provider's check number", required: true } as const;
const note = { name: 'note', label: 'Note', kind: 'note' } as const;

function posted({ owed, credit }: Schema<'BalanceView'>): string {
  if (cents(credit) > 0) return `Posted. ${dollars(credit)} waits for the reversals that are not run yet.`;
  return `Posted. ${dollars(owed)} is still owed.`;
}

/** For a provider that has no balance yet. */
function RefundAhead() {
  const [board, provider] = [useBoardChoice(), useProviderChoice()];
  const own = useMe().board ?? '';
  return (
    <Action<Schema<'RefundBody'> & { board?: string; upi: string }>
      label="Refund ahead of the run"
      confirm="Post"
      needs="payments.run"
      about="Takes a provider's check for reversals that are not run yet, so that they do not also come out of its next payment."
      fields={[
        board && { name: 'board', label: 'Board', choices: board.choices, required: true },
        provider && { name: 'upi', label: 'Provider', choices: provider.choices, required: true },
        amount,
        checkNumber,
        note,
      ]}
      run={({ board = own, upi, ...body }) =>
        api.post('/v1/balances/{board}/{upi}/refunds', { path: { board, upi }, body }).then(posted)
      }
    />
  );
}

function Undo({ settlement: { id, upi, amount, undone } }: { settlement: Schema<'SettlementView'> }) {
  if (cents(amount) <= cents(undone)) return null;
  return (
    <Action<Schema<'WhyBody'>>
      label="Undo"
      title={`Undo settlement ${id}`}
      look="row"
      needs="payments.run"
      about={`Provider ${upi} will owe this money again, and its next payment takes it back.`}
      fields={[WHY]}
      run={(body) =>
        api.post('/v1/settlements/{settlement}/undo', { path: { settlement: id }, body }).then(() => 'Undone.')
      }
    />
  );
}

function kindOf({ kind, undoes }: Schema<'SettlementView'>): string {
  return undoes === null ? { refund: 'Refund', writeOff: 'Write-off' }[kind] : `Undoes ${undoes}`;
}

function Settle({ balance: { board, upi, owed } }: { balance: Schema<'BalanceView'> }) {
  const path = { board, upi };
  const form = {
    look: 'row',
    needs: 'payments.run',
    confirm: 'Post',
    about: `Provider ${upi} owes board ${board} ${dollars(owed)}. The next 835 shows what you post here.`,
  } as const;
  return (
    <>
      <Action<Schema<'RefundBody'>>
        {...form}
        label="Post a refund"
        fields={[amount, checkNumber, note]}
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
          ['Credit', (row) => row.credit, 'money'],
          ['Actions', (row) => cents(row.owed) > 0 && <Settle balance={row} />, 'actions'],
        ]}
      />
      <Panel title="Refunds and write-offs" flush actions={<RefundAhead />}>
        <ListTable
          label="Refunds and write-offs"
          list={useList('/v1/settlements', { query })}
          empty="None have been posted."
          columns={[
            ['Id', (row) => row.id],
            ['Posted', (row) => `${row.postedDate} by ${row.postedBy}`],
            ['Kind', kindOf],
            ['Board', (row) => row.board],
            ['Provider', (row) => providerName(row.upi), 'prose'],
            ['Reference', (row) => row.reference],
            ['Note', (row) => row.note, 'prose'],
            ['Amount', (row) => row.amount, 'money'],
            ['Actions', (row) => <Undo settlement={row} />, 'actions'],
          ]}
        />
      </Panel>
    </>
  );
}
