import type { Schema } from '../api/types';
import type { Column } from '../ui/data-table';
import { Notice, ProviderLink, Tag } from '../ui/marks';

export function checkOf({ method, checkNumber }: Pick<Schema<'PaymentView'>, 'method' | 'checkNumber'>) {
  if (method === null) return <Tag tone="warn">Needs its number</Tag>;
  return method === 'NON' ? 'Nothing to pay' : `${method === 'ACH' ? 'EFT' : 'Check'} ${checkNumber}`;
}

export const PAYMENT_COLUMNS: Column<Schema<'PaymentView'>>[] = [
  ['Payment', (row) => row.payment],
  ['Registered', (row) => row.registerDate],
  ['Board', (row) => row.board],
  ['Payee', (row) => <ProviderLink upi={row.upi}>{row.payee}</ProviderLink>, 'prose'],
  ['Paid by', checkOf],
  ['Claims', (row) => row.claims, 'count'],
  ['Reversals', (row) => row.reversals, 'count'],
  ['Net', (row) => row.net, 'money'],
  ['Brought back', (row) => row.broughtBack, 'money'],
  ['Forwarded', (row) => row.forwarded, 'money'],
  ['Amount', (row) => row.amount, 'money'],
];

export function Troubles({ troubles }: { troubles: Schema<'Trouble'>[] }) {
  return troubles.map(({ board, upi, message }, index) => (
    <Notice key={index} tone="bad">
      Board {board}, provider {upi}: {message}
    </Notice>
  ));
}
