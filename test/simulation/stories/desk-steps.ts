import { cents, groups, netOf } from '../figures';
import { A_MONTH } from './calendar';
import { isSettled } from './provider-steps';
import { isPayable } from './story';

// Slips at the check desk, and their ways out.

const ifTroubled = (story, suits = true) => (story.troubles.includes('desk') && suits ? [{ name: 'next' }] : []);
const standing = (settlements) => settlements.filter(({ undone }) => !undone);
const someOf = ({ owed }, { dice, how }) =>
  (how.whole ?? dice.chance(60)) ? cents(owed) : dice.between(1, cents(owed));

export const DESK_STEPS = {
  'the auditor is slow': {
    weight: 3,
    targets: (story, { desk }) => ifTroubled(story, !desk.isSlow),
    play({ story, desk }) {
      desk.slowUntil = story.county.now.turn + A_MONTH / 2;
      story.tell('The auditor writes this provider no check for a while.');
    },
  },
  'void a payment': {
    weight: 15,
    targets: (_, { desk }) => desk.payments.filter(({ status }) => status === 'registered'),
    play: ({ desk }, payment) => desk.voidPayment(payment),
  },
  'mistype a check number': {
    weight: 2,
    targets: (story, { desk }) => ifTroubled(story, !desk.mistypes),
    play({ story, desk }) {
      desk.mistypes = true;
      story.tell("The next check's number will be mistyped.");
    },
  },
  'renumber a check': {
    weight: 3,
    targets: (story, { desk }) => (story.troubles.includes('desk') ? desk.checks : []),
    play({ story, desk }, check) {
      if (check.mistyped) return desk.renumber(check, 'mends the number of');
      check.number = story.county.bank.newNumber();
      return desk.renumber(check, 'records the reissue of');
    },
  },
  'void with a refund check': {
    weight: 10,
    targets: (story, { state }) =>
      story.troubles.includes('desk') && state.undecided.length === 0
        ? story.openBills
            .filter((bill) => isSettled(story, bill))
            .filter(({ lines }) =>
              lines.map((line) => story.claimOf(line)).every((claim) => isPayable(claim) && claim.processing === 'P'),
            )
        : [],
    async play({ story, provider, desk }, bill) {
      const paid = bill.lines.map((line) => story.claimOf(line));
      provider.void(bill, { why: 'voids a bill, and sends the money back' });
      await story.county.mail.deliver(story.county.now.turn);
      for (const [board, claims] of groups(paid, (claim) => claim.board)) {
        if (netOf(claims) > 0) await desk.refund(board, netOf(claims));
      }
    },
  },
  'refund a balance': {
    weight: 10,
    targets: (_, { desk }) => desk.balances,
    play: (cast, balance) => cast.desk.refund(balance.board, someOf(balance, cast)),
  },
  'write a balance off': {
    weight: 10,
    targets: (_, { desk }) => desk.balances,
    play: (cast, balance) => cast.desk.writeOff(balance.board, someOf(balance, cast)),
  },
  'a refund bounces': {
    weight: 6,
    targets: (_, { desk }) => standing(desk.refunds),
    play: ({ desk }, refund) => desk.undo(refund, 'takes off a bounced refund of'),
  },
  'undo a write-off': {
    weight: 4,
    targets: (_, { desk }) => standing(desk.writeOffs),
    play: ({ desk }, writeOff) => desk.undo(writeOff, 'undoes a write-off of'),
  },
};
