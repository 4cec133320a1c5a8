import { api } from '../api/client';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { Action } from '../ui/action';
import { DataTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { dollars, plural } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Warnings, withWarnings } from './payment-columns';

type Props = { payment: Schema<'PaymentView'> };

const form = { look: 'row', needs: 'payments.run' } as const;
const KINDS = { void: 'Voided', renumber: 'Renumbered', reissue: 'Reissued' };

export const WHY = { name: 'note', label: 'Why', kind: 'note', required: true } as const;

export function VoidPayment({ payment: { payment, payee, amount } }: Props) {
  return (
    <Action<Schema<'WhyBody'>>
      {...form}
      label="Void"
      title={`Void payment ${payment}`}
      about={`Cancels ${dollars(amount)} to ${payee}, and that provider's later payments from this board. The next register pays their claims together. A payment whose 835 is issued cannot be voided.`}
      fields={[WHY]}
      run={async (body) => {
        const { payments, warnings } = await api.post('/v1/payments/{payment}/void', { path: { payment }, body });
        return withWarnings(`Voided ${plural(payments.length, 'payment')}.`, warnings);
      }}
    />
  );
}

function Renumber({ payment: { payment, payee, amount, checkNumber, checkDate } }: Props) {
  return (
    <Action<Schema<'RenumberBody'>>
      {...form}
      label="Renumber"
      title={`Renumber payment ${payment}`}
      about={`${dollars(amount)} to ${payee}, as number ${checkNumber} of ${checkDate}. An 835 that is issued stays as it is.`}
      fields={[
        { name: 'checkNumber', label: 'The right or new number', required: true },
        { name: 'checkDate', label: 'Another date', kind: 'date', hint: 'A later one records a reissue' },
        { name: 'swap', label: "The payment that has that number takes this one's", kind: 'check' },
        WHY,
      ]}
      run={async (body) => {
        const { payments, warnings } = await api.post('/v1/payments/{payment}/renumber', { path: { payment }, body });
        return withWarnings(`Renumbered ${plural(payments.length, 'payment')}.`, warnings);
      }}
    />
  );
}

function History({ payment: { payment } }: Props) {
  const numbered = (number: string | null, date: string | null) => number && `${number}, ${date}`;
  return (
    <Loaded query={useGet('/v1/payments/{payment}', { path: { payment } })}>
      {({ changes, warnings }) => (
        <>
          <Warnings warnings={warnings} />
          <DataTable
            label="Changes"
            rows={changes}
            empty="It has not been voided or renumbered."
            columns={[
              ['Change', (row) => `${KINDS[row.kind]} on ${row.postedDate} by ${row.postedBy}`, 'prose'],
              ['From', (row) => numbered(row.oldNumber, row.oldDate)],
              ['To', (row) => numbered(row.newNumber, row.newDate)],
              ['Why', (row) => row.note, 'prose'],
            ]}
          />
        </>
      )}
    </Loaded>
  );
}

/** The payment's number, which opens its history. */
export function PaymentNumber({ payment }: Props) {
  return (
    <DialogButton label={String(payment.payment)} title={`History of payment ${payment.payment}`} look="row" size={760}>
      <History payment={payment} />
    </DialogButton>
  );
}

export function PaymentActions({ payment }: Props) {
  return (
    <>
      {payment.status === 'posted' && payment.method !== 'NON' && <Renumber payment={payment} />}
      {payment.status !== 'void' && <VoidPayment payment={payment} />}
    </>
  );
}
