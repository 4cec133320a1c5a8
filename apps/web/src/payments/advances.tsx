import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { useBoardChoice, useBoardFilter, useProviderName } from '../reference/choices';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { dollars } from '../ui/format';
import { Tag, type Tone } from '../ui/marks';
import { WHY } from './payment-actions';

type Advance = Schema<'AdvanceView'>;

const STATUSES: Record<Advance['status'], [string, Tone]> = {
  due: ['On the next register', 'info'],
  outstanding: ['Being earned', 'info'],
  earned: ['Earned', 'good'],
  dueBack: ['To be taken back', 'warn'],
  cancelled: ['Cancelled', 'plain'],
};

function PayAhead() {
  const board = useBoardChoice();
  return (
    <Action<Schema<'AdvanceBody'>>
      label="Pay ahead"
      confirm="Post"
      look="primary"
      needs="payments.run"
      about="The next register pays this, even in a week with no claims. The contract's later claims earn it down before they pay cash."
      fields={[
        { name: 'contract', label: 'Contract', required: true },
        { name: 'amount', label: 'Amount', required: true },
        { name: 'reference', label: 'Reference', hint: 'Shown on the 835', required: true },
        board && { name: 'board', label: 'Board', choices: board.choices, hint: 'Only for a statewide contract' },
        { name: 'note', label: 'Note', kind: 'note' },
      ]}
      run={(body) =>
        api
          .post('/v1/advances', { body })
          .then(({ upi, amount }) => `The next register pays provider ${upi} ${dollars(amount)}.`)
      }
    />
  );
}

function Cancel({ advance: { id, upi, status, outstanding } }: { advance: Advance }) {
  if (status !== 'due' && status !== 'outstanding') return null;
  const takenBack = `The next register takes back the ${dollars(outstanding)} that provider ${upi} has not earned.`;
  return (
    <Action<Schema<'WhyBody'>>
      label="Cancel advance"
      title={`Cancel advance ${id}`}
      look="row"
      needs="payments.run"
      about={status === 'due' ? 'No register has paid it, and none will.' : takenBack}
      fields={[WHY]}
      run={(body) =>
        api
          .post('/v1/advances/{advance}/cancel', { path: { advance: id }, body })
          .then(() => 'The advance is cancelled.')
      }
    />
  );
}

export function Advances() {
  const providerName = useProviderName();
  const { query, bar } = useBoardFilter();
  return (
    <>
      <Group justify="space-between" align="end">
        <div>{bar}</div>
        <PayAhead />
      </Group>
      <ListTable
        label="Advances"
        list={useList('/v1/advances', { query })}
        empty="No provider has been paid ahead."
        columns={[
          ['Id', (row) => row.id],
          ['Posted', (row) => row.postedDate],
          ['Board', (row) => row.board],
          ['Provider', (row) => providerName(row.upi), 'prose'],
          ['Contract', (row) => row.contract],
          ['Reference', (row) => row.reference],
          ['Status', ({ status }) => <Tag tone={STATUSES[status][1]}>{STATUSES[status][0]}</Tag>],
          ['Note', (row) => row.cancelNote ?? row.note, 'prose'],
          ['Amount', (row) => row.amount, 'money'],
          ['Earned', (row) => row.earned, 'money'],
          ['Outstanding', (row) => row.outstanding, 'money'],
          ['Actions', (row) => <Cancel advance={row} />, 'actions'],
        ]}
      />
    </>
  );
}
