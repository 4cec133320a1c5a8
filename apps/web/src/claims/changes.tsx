import { addressOf } from '../api/client';
import type { Schema } from '../api/types';
import { DataTable } from '../ui/data-table';
import { Download } from '../ui/download';
import { cents, dollars } from '../ui/format';
import { ClaimLink, Money, Notice, Tag } from '../ui/marks';
import { type Claim, ClaimStatus, serviceOf } from './claim-columns';

type Change = Schema<'ChangeView'>;

export function NetChange({ amount }: { amount: string }) {
  if (cents(amount) === 0) return <Notice>What is owed does not change.</Notice>;
  const less = amount.startsWith('-');
  return (
    <Notice tone={less ? 'warn' : 'good'}>
      The board pays{' '}
      <strong>
        {dollars(less ? amount.slice(1) : amount)} {less ? 'less' : 'more'}
      </strong>
      .
    </Notice>
  );
}

/** One claim as it stands, and the rows that the action would leave. */
export function OneChange({ change: { before, reversal, after, message, netChange } }: { change: Change }) {
  const steps = Object.entries({ Now: before, Reversal: reversal, After: after });
  const rows = steps.flatMap(([step, claim]) => (claim ? [{ step, claim }] : []));
  return (
    <>
      <DataTable
        label="Before and after"
        rows={rows}
        empty=""
        columns={[
          ['When', ({ step }) => <strong>{step}</strong>],
          ['Claim', ({ claim }) => claim.claimNumber],
          ['Service', ({ claim }) => serviceOf(claim)],
          ['Units', ({ claim }) => claim.units, 'number'],
          ['Status', ({ claim }) => <ClaimStatus claim={claim} />],
          ['Billed', ({ claim }) => claim.billed, 'money'],
          ['Net', ({ claim }) => claim.net, 'money'],
        ]}
      />
      <p>{message}</p>
      <NetChange amount={netChange} />
    </>
  );
}

const standing = (claim: Claim | null) =>
  claim && (
    <>
      <ClaimStatus claim={claim} /> <Money amount={claim.net} />
    </>
  );

export function Changes({ changes }: { changes: Change[] }) {
  return (
    <DataTable
      label="Claims before and after"
      rows={changes}
      empty="No claim changes."
      columns={[
        ['Claim', ({ claimNumber }) => <ClaimLink number={claimNumber} />],
        ['Before', ({ before }) => standing(before)],
        [
          'After',
          ({ outcome, after }) =>
            outcome === 'refused' ? (
              <Tag tone="bad">Skipped</Tag>
            ) : outcome === 'unchanged' ? (
              <Tag>No change</Tag>
            ) : (
              (standing(after) ?? <Tag>Reversed</Tag>)
            ),
        ],
        ['Why', ({ message }) => message, 'prose'],
        ['Change', ({ netChange }) => netChange, 'money'],
      ]}
    />
  );
}

export function FormsToPrint({ formIds }: { formIds: number[] }) {
  return formIds.map((id) => (
    <Download key={id} page href={addressOf('/v1/correction-forms/{id}/print', { path: { id } })}>
      Print form {id}
    </Download>
  ));
}
