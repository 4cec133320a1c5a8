import type { ReactNode } from 'react';
import type { Schema } from '../api/types';
import type { Column } from '../ui/data-table';
import { dollars } from '../ui/format';
import { Notice, ProviderLink, Tag } from '../ui/marks';

export function checkOf({ method, checkNumber }: Pick<Schema<'PaymentView'>, 'method' | 'checkNumber'>) {
  if (method === null) return <Tag tone="warn">Needs its number</Tag>;
  return method === 'NON' ? 'Nothing to pay' : `${method === 'ACH' ? 'EFT' : 'Check'} ${checkNumber}`;
}

/** A void payment's figures are left out, so that the totals are true. */
const unlessVoid =
  (name: 'claims' | 'reversals' | 'net' | 'broughtBack' | 'settled' | 'forwarded' | 'amount') =>
  (row: Schema<'PaymentView'>) => (row.status === 'void' ? null : row[name]);

export const PAYMENT_COLUMNS: Column<Schema<'PaymentView'>>[] = [
  ['Payment', (row) => row.payment],
  ['Registered', (row) => row.registerDate],
  ['Board', (row) => row.board],
  ['Payee', (row) => <ProviderLink upi={row.upi}>{row.payee}</ProviderLink>, 'prose'],
  ['Paid by', (row) => (row.status === 'void' ? <Tag tone="bad">Void, was {dollars(row.amount)}</Tag> : checkOf(row))],
  ['Claims', unlessVoid('claims'), 'count'],
  ['Reversals', unlessVoid('reversals'), 'count'],
  ['Net', unlessVoid('net'), 'money'],
  ['Brought back', unlessVoid('broughtBack'), 'money'],
  ['Settled', unlessVoid('settled'), 'money'],
  ['Forwarded', unlessVoid('forwarded'), 'money'],
  ['Amount', unlessVoid('amount'), 'money'],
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
