import { type Cents, getOrAdd, least, leftOf, minus, NO_CENTS, plus, sum } from '#kernel';
import type { Offset, PaymentEntity } from './entities/payment.entity';
import type { SettlementEntity } from './entities/settlement.entity';

/** A refund or write-off, and what has become of it. */
export interface SettlementStanding {
  settlement: SettlementEntity;
  /** The entries that undo it. */
  undoings: SettlementEntity[];
  /** What is not undone. */
  left: Cents;
  /** What of that no payment has taken up. It is negative where one took up what has since been undone. */
  open: Cents;
}

/** `entries` are an account's, oldest first, and `offsets` those of its payments that are not void. */
export function standingsOf(entries: readonly SettlementEntity[], offsets: readonly Offset[]): SettlementStanding[] {
  const taken = new Map<number, Cents[]>();
  for (const { settlement, amount } of offsets) getOrAdd(taken, settlement, () => []).push(amount);
  return entries
    .filter(({ undoes }) => undoes === null)
    .map((settlement) => {
      const undoings = entries.filter(({ undoes }) => undoes === settlement.id);
      const left = plus(settlement.amount, sum(undoings.map(({ amount }) => amount)));
      return { settlement, undoings, left, open: minus(left, sum(taken.get(settlement.id) ?? [])) };
    });
}

export function isOpenRefund({ settlement, open }: SettlementStanding): boolean {
  return settlement.kind === 'refund' && open > 0;
}

/**
 * What a payment takes up: all that is open, less the part of the refunds that is for reversals which still wait.
 * `due` is what the payment would otherwise collect, and `waiting` what later ones will.
 */
export function offsetsOf(standings: readonly SettlementStanding[], due: Cents, waiting: Cents): Offset[] {
  const openOf = (some: readonly SettlementStanding[]) => sum(some.map(({ open }) => open));
  const refunds = openOf(standings.filter(isOpenRefund));
  const unsettled = leftOf(due, minus(openOf(standings), refunds));
  let room = minus(refunds, least(waiting, leftOf(refunds, unsettled)));
  return standings.flatMap((standing) => {
    const amount = isOpenRefund(standing) ? least(standing.open, room) : standing.open;
    if (isOpenRefund(standing)) room = minus(room, amount);
    return amount === NO_CENTS ? [] : [{ settlement: standing.settlement.id, amount }];
  });
}

/**
 * The payments whose reversals made what an account owes now: its run of short weeks, and the payments that took up a
 * settlement which was then undone. `payments` are those that are not void, in order.
 */
export function sourcesOfDebt(payments: readonly PaymentEntity[], standings: readonly SettlementStanding[]): number[] {
  const undone = new Set(standings.filter(({ open }) => open < 0).map(({ settlement }) => settlement.id));
  const sources: number[] = [];
  let carried = true;
  for (const { id, forwarded, offsets } of payments.toReversed()) {
    const tookUp = offsets.some(({ settlement, amount }) => amount > 0 && undone.has(settlement));
    carried = (carried && forwarded > 0) || tookUp;
    if (!carried) continue;
    sources.push(id);
    for (const { settlement, amount } of offsets) if (amount < 0) undone.add(settlement);
  }
  return sources;
}
