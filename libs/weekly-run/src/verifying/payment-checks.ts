import { isDeepStrictEqual } from 'node:util';
import type { Posting } from '#claims';
import { type Cents, formatMoney, minus, negate, NO_CENTS, plus, sum } from '#kernel';
import {
  addByLedger,
  type AdvanceStanding,
  isVoid,
  type PaymentChangeEntity,
  type PaymentEntity,
  type SettlementEntity,
  standingsOf,
} from '#payables';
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
  const { net, broughtBack, settled, advanced, forwarded, amount } = payment;
  const difference = differences(payment, postings);
  if (difference) note('payment', difference);
  const due = plus(minus(net, broughtBack), plus(settled, advanced));
  if (amount !== Math.max(due, 0) || forwarded !== Math.max(negate(due), 0)) {
    const outcome = `It pays ${formatMoney(amount)} and forwards ${formatMoney(forwarded)}`;
    note('payment', `${outcome}, but its claims less its balance come to ${formatMoney(due)}.`);
  }
}

/** `previous` is the payment before this one that is not void, and `settlements` are all of the account's. */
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
  const known = payment.offsets.filter(({ settlement }) => settlements.some(({ id }) => id === settlement));
  const settled = sum(known.map(({ amount }) => amount));
  if (payment.settled !== settled) {
    note(
      'balance',
      `It offsets ${formatMoney(payment.settled)}, but refunds and write-offs come to ${formatMoney(settled)}.`,
    );
  }
}

/** Its entries lead, one from the other, to the number and the standing that it has. */
export function checkChanges(payment: PaymentEntity, changes: PaymentChangeEntity[], note: NoteFinding): void {
  const befores = [...changes.map((it) => [it.oldNumber, it.oldDate]), [payment.checkNumber, payment.checkDate]];
  const afters = changes.map((it) => [it.newNumber ?? it.oldNumber, it.newDate ?? it.oldDate]);
  if (!isDeepStrictEqual(befores.slice(1), afters)) note('payment', 'Its number or date is not what its entries say.');
  const voids = changes.filter(({ kind }) => kind === 'void').map(({ postedDate }) => postedDate);
  if (!isDeepStrictEqual(voids, isVoid(payment) ? [payment.voidDate] : [])) {
    note('payment', 'It is void without an entry that says so, or has one and is not void.');
  }
}

/** `entries` are all of an account's, and `payments` those of its payments that are not void. */
export function checkSettlements(
  entries: SettlementEntity[],
  payments: Pick<PaymentEntity, 'id' | 'offsets'>[],
  noteOf: (entry: SettlementEntity) => NoteFinding,
): void {
  const offsets = payments.flatMap((payment) => payment.offsets);
  const standings = standingsOf(entries, offsets);
  for (const entry of entries.filter(({ undoes }) => undoes !== null)) {
    if (standings.some(({ settlement }) => settlement.id === entry.undoes && settlement.kind === entry.kind)) continue;
    noteOf(entry)('balance', 'It undoes no settlement of its provider and kind.');
  }
  const newest = payments.at(-1)?.id ?? 0;
  for (const { settlement, undoings, left, open } of standings) {
    const note = noteOf(settlement);
    if (left < 0) note('balance', 'More of it was undone than was posted.');
    const taken = minus(left, open);
    // Only a refund may wait past a register, for its reversal.
    const isDue = [settlement, ...undoings].every(({ paymentId }) => paymentId < newest);
    const isMissed = isDue && (open < 0 || (open > 0 && settlement.kind !== 'refund'));
    if (taken < 0 || taken > settlement.amount || isMissed) {
      note('balance', `Payments have taken up ${formatMoney(taken)} of it, but ${formatMoney(left)} of it stands.`);
    }
  }
}

/** `standings` are all of the account's advances. */
export function checkAdvanceParts(payment: PaymentEntity, standings: AdvanceStanding[], note: NoteFinding): void {
  const known = payment.advanceParts.filter((part) => standings.some(({ advance }) => advance.id === part.advance));
  const advanced = sum(known.map(({ amount }) => amount));
  if (payment.advanced !== advanced)
    note('balance', `It advances ${formatMoney(payment.advanced)}, but its advances come to ${formatMoney(advanced)}.`);
}

export function checkAdvance({ advance, paid, takenBack, outstanding }: AdvanceStanding, note: NoteFinding): void {
  if (paid !== 0 && paid !== advance.amount)
    note('balance', `It is for ${formatMoney(advance.amount)}, but payments have paid ${formatMoney(paid)}.`);
  if (outstanding < 0) note('balance', 'More of it was earned or taken back than was paid.');
  if (takenBack !== 0 && advance.cancelledDate === null) note('balance', 'It was taken back, but is not cancelled.');
}
