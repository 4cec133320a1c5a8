import type { Allocation } from '#contracts';
import { type Cents, least, minus, NO_CENTS } from '#kernel';
import { ByAllocation } from './draws';

/** An amount of one claim that changes its allocation. Null is none. */
export interface Shift {
  from: Allocation | null;
  to: Allocation | null;
  amount: Cents;
}

/** One claim, as far as moving its draws goes. */
export interface Holder {
  net: Cents;
  /** The allocations that could pay for it, in order. */
  covering: readonly Allocation[];
  held: readonly { allocation: Allocation; amount: Cents }[];
}

/** Says how a claim's draws move, and takes that from `room` or gives it back. */
export type Redraw = (holder: Holder, room: ByAllocation) => Shift[];

/** Fills each allocation from those that come after it, the last first. */
export const toEarlier: Redraw = ({ covering, held }, room) => {
  const left = new ByAllocation(held.map(({ allocation, amount }) => [allocation.id, amount]));
  return covering.flatMap((to, at) =>
    covering
      .slice(at + 1)
      .toReversed()
      .flatMap((from) => {
        const amount = room.take(to.id, left.of(from.id));
        left.take(from.id, amount);
        room.add(from.id, amount);
        return amount > 0 ? { from, to, amount } : [];
      }),
  );
};

/** Charges a claim that drew nothing. Where it does not fit, the last allocation's room goes below zero. */
export const charge: Redraw = ({ net, covering }, room) => {
  let left = net;
  return covering.flatMap((to) => {
    const amount = to === covering.at(-1) ? left : least(left, room.of(to.id) > 0 ? room.of(to.id) : NO_CENTS);
    room.set(to.id, minus(room.of(to.id), amount));
    left = minus(left, amount);
    return amount > 0 ? { from: null, to, amount } : [];
  });
};

export const release: Redraw = ({ held }) =>
  held.map(({ allocation, amount }) => ({ from: allocation, to: null, amount }));
