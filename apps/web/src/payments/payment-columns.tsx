import type { ReactNode } from 'react';
import type { Schema } from '../api/types';
import type { Column } from '../ui/data-table';
import { cents, dollars } from '../ui/format';
import { Notice, ProviderLink, Tag } from '../ui/marks';

export function checkOf({ method, checkNumber }: Pick<Schema<'PaymentView'>, 'method' | 'checkNumber'>) {
  if (method === null) return <Tag tone="warn">Needs its number</Tag>;
  return method === 'NON' ? 'Nothing to pay' : `${method === 'ACH' ? 'EFT' : 'Check'} ${checkNumber}`;
}

type Payment = Schema<'PaymentView'>;

/** A void payment's figures show as zero, so that the totals are true. */
const counted = (name: 'claims' | 'reversals') => (row: Payment) => (row.status === 'void' ? 0 : row[name]);
const money = (name: 'net' | 'broughtBack' | 'settled' | 'forwarded' | 'amount') => (row: Payment) =>
  row.status === 'void' ? '0.00' : row[name];

const paidBy = (row: Payment) => (
  <>
    {checkOf(row)}
    {cents(row.advanced) !== 0 && <div className="dim">Advance {dollars(row.advanced)}</div>}
  </>
);

export const PAYMENT_COLUMNS: Column<Payment>[] = [
  ['Payment', (row) => row.payment],
  ['Registered', (row) => row.registerDate],
  ['Board', (row) => row.board],
  ['Payee', (row) => <ProviderLink upi={row.upi}>{row.payee}</ProviderLink>, 'prose'],
  ['Paid by', (row) => (row.status === 'void' ? <Tag tone="bad">Void, was {dollars(row.amount)}</Tag> : paidBy(row))],
  ['Claims', counted('claims'), 'count'],
  ['Reversals', counted('reversals'), 'count'],
  ['Net', money('net'), 'money'],
  ['Brought back', money('broughtBack'), 'money'],
  ['Settled', money('settled'), 'money'],
  ['Forwarded', money('forwarded'), 'money'],
  ['Amount', money('amount'), 'money'],
];

export function Warnings({ warnings }: { warnings: string[] }) {
  return warnings.map((warning) => (
    <Notice key={warning} tone="warn">
      {warning}
    </Notice>
  ));
}

/** Said in passing, unless there are warnings, which must be read. */
export function withWarnings(said: string, warnings: string[]): ReactNode {
  if (warnings.length === 0) return said;
  return (
    <>
      <Notice tone="good">{said}</Notice>
      <Warnings warnings={warnings} />
    </>
  );
}

export function Troubles({ troubles }: { troubles: Schema<'Trouble'>[] }) {
  return troubles.map(({ board, upi, message }, index) => (
    <Notice key={index} tone="bad">
      Board {board}, provider {upi}: {message}
    </Notice>
  ));
}
