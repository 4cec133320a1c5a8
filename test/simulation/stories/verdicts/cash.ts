import { cents, dollars, familyOf, groups, total } from '../../figures';
import { paidOn } from './visits';

const sumOf = (items) => total(items, ({ amount }) => amount);

/** What the 835s once paid on a claim, and in the end do not. Only this can stay written off. */
function takenBackForGood(entries) {
  return total([...groups(entries, ({ number }) => familyOf(number)).values()], (family) => {
    let sofar = 0;
    return Math.max(...family.map(({ paid }) => (sofar += paid))) - paidOn(family);
  });
}

/** The provider holds what its 835s pay for services, and beyond that only what finance has advanced or chosen to let it keep. */
export function* cashFindings(checks, { refunds, writeOffs }, entries, unearned) {
  const held = sumOf(checks) - sumOf(refunds.filter(({ undone }) => !undone)) - unearned;
  const forgiven = total(writeOffs, ({ undone, amount, standing }) => (undone ? 0 : Math.min(amount, standing)));
  const paid = paidOn(entries);
  if (held !== paid + forgiven)
    yield `CASH: the provider holds $${dollars(held)}, its services are paid $${dollars(paid)}, and $${dollars(forgiven)} is written off`;
  else if (forgiven > takenBackForGood(entries))
    yield `CASH: $${dollars(forgiven)} stays written off, though only $${dollars(takenBackForGood(entries))} was taken back for good`;
}

/** The board's books show each check under the number that the bank cashed. */
export function* checkFindings({ checks, payments, balances }) {
  for (const { payment, number, amount } of checks) {
    const booked = payments.find((each) => each.payment === payment);
    if (booked?.checkNumber !== number || cents(booked.amount) !== amount)
      yield `CHECK_NUMBER: the bank cashed ${number} for $${dollars(amount)}, and the books show ${booked?.checkNumber}`;
  }
  for (const { owed } of balances) yield `STUCK: the provider cannot pay off its $${owed}`;
}
