import { type Cents, least, minus, negate, NO_CENTS, sum } from '#kernel';
import type { AdvanceEntity } from './entities/advance.entity';
import type { AdvancePart } from './entities/payment.entity';

/** An advance, and what the payments that are not void have done about it. */
export interface AdvanceStanding {
  advance: AdvanceEntity;
  paid: Cents;
  earned: Cents;
  takenBack: Cents;
  /** What the provider has had and not yet earned. */
  outstanding: Cents;
}

export function advanceStandingOf(advance: AdvanceEntity, parts: readonly AdvancePart[]): AdvanceStanding {
  const own = parts.filter((part) => part.advance === advance.id);
  const total = (kind: AdvancePart['kind']) => sum(own.map((part) => (part.kind === kind ? part.amount : NO_CENTS)));
  const [paid, earned, takenBack] = [total('paid'), negate(total('earned')), negate(total('takenBack'))];
  return { advance, paid, earned, takenBack, outstanding: sum(own.map(({ amount }) => amount)) };
}

/** What the next payment takes back of the cancelled ones. */
export function dueBack(standings: readonly AdvanceStanding[]): Cents {
  return sum(standings.map(({ advance, outstanding }) => (advance.cancelledDate === null ? NO_CENTS : outstanding)));
}

/**
 * What a payment does about an account's advances, oldest first. One that it pays is earned only by later payments.
 * A contract whose reversals outweigh its claims earns nothing, and what they take back is an ordinary balance.
 */
export function advancePartsOf(
  standings: readonly AdvanceStanding[],
  netByContract: ReadonlyMap<string, Cents>,
): AdvancePart[] {
  const left = new Map(netByContract);
  return standings.flatMap(({ advance, paid, outstanding }) => {
    const { id, contract, reference, cancelledDate } = advance;
    const part = (kind: AdvancePart['kind'], amount: Cents) =>
      amount === 0 ? [] : { advance: id, reference, kind, amount };
    if (cancelledDate !== null) return part('takenBack', negate(outstanding));
    if (paid === 0) return part('paid', advance.amount);
    const net = left.get(contract) ?? NO_CENTS;
    const earned = net > 0 ? least(outstanding, net) : NO_CENTS;
    left.set(contract, minus(net, earned));
    return part('earned', negate(earned));
  });
}
