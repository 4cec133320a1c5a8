import { useList } from '../api/queries';
import type { Query } from '../api/types';
import { dateFilters, useBoardChoice, useProviderChoice } from '../reference/choices';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { Page, Tabs } from '../ui/page';
import { Advances } from './advances';
import { Balances } from './balances';
import { FundMoves } from './fund-moves';
import { PaymentActions, PaymentNumber } from './payment-actions';
import { PAYMENT_COLUMNS } from './payment-columns';
import { Registers } from './registers';
import { Verify } from './verify';

export function PaymentsPage() {
  return (
    <Page title="Payments" actions={<Verify />}>
      <Tabs
        tabs={[
          { name: 'payments', label: 'Payments', content: <Payments /> },
          { name: 'registers', label: 'Registers', content: <Registers /> },
          { name: 'balances', label: 'Balances owed', content: <Balances /> },
          { name: 'advances', label: 'Advances', content: <Advances /> },
          { name: 'moves', label: 'Moves between funds', content: <FundMoves /> },
        ]}
      />
    </Page>
  );
}

function Payments() {
  const { query, bar, filtered } = useFilters<Query<'/v1/payments'>>([
    useBoardChoice(),
    useProviderChoice(),
    {
      name: 'status',
      label: 'Status',
      choices: { registered: 'Needs its number', posted: 'Posted', void: 'Void' },
      width: 150,
    },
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
        columns={[
          ['Payment', (payment) => <PaymentNumber payment={payment} />],
          ...PAYMENT_COLUMNS.slice(1),
          ['Actions', (payment) => <PaymentActions payment={payment} />, 'actions'],
        ]}
      />
    </>
  );
}
