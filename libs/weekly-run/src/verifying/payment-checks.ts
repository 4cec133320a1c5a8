import { isDeepStrictEqual } from 'node:util';
import type { Posting } from '#claims';
import { type Cents, formatMoney, minus, negate, NO_CENTS, plus, sum } from '#kernel';
import { addByLedger, type PaymentEntity, type SettlementEntity } from '#payables';
import type { NoteFinding } from './findings';

/** The rows of one posting that share a board, provider and ledger reference. */
export interface PostedRows {
  postingId: number;
  board: string;
  upi: string;
  ledgerReference: string;
  claims: number;
  reversals: number;
  net: Cents;
}

type Totals = Pick<Posting, 'claims' | 'reversals' | 'net' | 'netByLedger'>;

function differences(stored: Totals, parts: Totals[]): string | undefined {
  const total = <Name extends 'claims' | 'reversals' | 'net'>(name: Name) => sum(parts.map((part) => part[name]));
  const describe = (claims: number, reversals: number, net: Cents) =>
    `${claims} claims, ${reversals} reversals and ${formatMoney(net)}`;
  const said = describe(stored.claims, stored.reversals, stored.net);
  const found = describe(total('claims'), total('reversals'), total('net'));
  if (said !== found) return `It records ${said}, but the ledger has ${found}.`;
  if (!isDeepStrictEqual(stored.netByLedger, addByLedger(parts)))
    return 'Its totals by ledger reference differ from the ledger.';
  return undefined;
}

export function checkPosting(
  posting: Posting,
  rows: PostedRows[],
  payment: PaymentEntity | undefined,
  note: NoteFinding,
): void {
  const difference = differences(
    posting,
    rows.map((row) => ({ ...row, netByLedger: { [row.ledgerReference]: row.net } })),
  );
  if (difference) note('posting', difference);
  if ([...rows, payment ?? posting].some(({ board, upi }) => board !== posting.board || upi !== posting.upi)) {
    note('posting', 'Its claims or its payment are those of another board or provider.');
  }
  if (posting.paymentId !== null && !payment) note('posting', `Its payment, ${posting.paymentId}, does not exist.`);
  if (posting.checkNumber !== (payment?.checkNumber ?? null) || posting.checkDate !== (payment?.checkDate ?? null)) {
    note('posting', "Its claims do not show their payment's number and date.");
  }
}

export function checkPayment(payment: PaymentEntity, postings: Posting[], note: NoteFinding): void {
  const { net, broughtBack, settled, forwarded, amount } = payment;
  const difference = differences(payment, postings);
  if (difference) note('payment', difference);
  const due = plus(minus(net, broughtBack), settled);
  if (amount !== Math.max(due, 0) || forwarded !== Math.max(negate(due), 0)) {
    const outcome = `It pays ${formatMoney(amount)} and forwards ${formatMoney(forwarded)}`;
    note('payment', `${outcome}, but its claims less its balance come to ${formatMoney(due)}.`);
  }
}

/** `previous` is the board's payment to the provider before this one, and `settlements` are those against it. */
export function checkBalance(
  payment: PaymentEntity,
  previous: PaymentEntity | undefined,
  settlements: SettlementEntity[],
  note: NoteFinding,
): void {
  const owed = previous?.forwarded ?? NO_CENTS;
  if (payment.broughtBack !== owed || payment.balanceFrom !== (owed > 0 ? previous?.id : null)) {
    note(
      'balance',
      `It brings back ${formatMoney(payment.broughtBack)}, but the payment before it forwarded ${formatMoney(owed)}.`,
    );
  }
  const settled = sum(settlements.map((settlement) => settlement.amount));
  if (payment.settled !== settled) {
    note(
      'balance',
      `It offsets ${formatMoney(payment.settled)}, but refunds and write-offs come to ${formatMoney(settled)}.`,
    );
  }
}
