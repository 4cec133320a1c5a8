import type { CalendarDate, Cents } from '#kernel';
import type { ClaimPayment } from '#x12';
import { plain } from './plain';

/** Where a claim that has gone to the state stands. */
export type Standing = 'sent' | 'notReceived' | 'pended' | 'paid' | 'rejected';

export type Outcome = 'paid' | 'rejected' | 'pended' | 'takenBack' | 'unreadable';

export const ITEM_MESSAGES = {
  unknownClaim: 'The state answered for a number that is not one of our claims.',
  notSent: 'The state answered for a claim that was never sent to it. Nothing was changed.',
  unreadable: "The state's answer for this claim cannot be read. Nothing was changed.",
  takeBack:
    'The state took back its payment. Nothing was changed: book it, and reverse or correct the claim if it was wrong.',
  paidAgain:
    'The state paid a claim that it had already paid. Only the first payment is recorded, until this one is booked.',
  paidAfterReversal: 'The state paid a claim that has been reversed. Its FFP is recorded as received and as owed back.',
  overpaid: 'The state paid more than the board did. The payment is recorded.',
  rejectedAfterPayment: 'The state rejected a claim that it had paid. The payment stands, and nothing was reversed.',
  providerAdjustment: 'The state adjusted its payment as a whole, not for any one claim.',
};

export type ItemKind = keyof typeof ITEM_MESSAGES;

/** One of our claims, with what the state has said of it so far. */
export interface KnownClaim {
  claimNumber: string;
  board: string;
  upi: string;
  serviceDate: CalendarDate;
  net: Cents;
  reversed: boolean;
  /** Null when it was never sent. */
  standing: Standing | null;
  stateNumber: string | null;
  statePaid: Cents | null;
  traceNumber: string | null;
  takenBack: boolean;
  /** Set once the state has rejected it. */
  errors: string[] | null;
}

/** With neither member, the answer is one that we already have. */
export interface Ruling {
  record?: 'paid' | 'rejected' | 'pended';
  item?: ItemKind;
}

const PENDED_STATUSES = ['5', '10', '13', '15', '16', '17'];
/** 5010 has no status for a pended claim, only this adjustment reason. */
export const PENDING_REVIEW = '133';

export function outcomeOf({ fault, status, paid, reasons }: ClaimPayment): Outcome {
  if (fault !== null) return 'unreadable';
  const code = status.replace(/^0/, '');
  if (code === '22' || paid < 0) return 'takenBack';
  if (code === '4') return 'rejected';
  if (PENDED_STATUSES.includes(code)) return 'pended';
  if (paid > 0) return 'paid';
  return reasons.includes(PENDING_REVIEW) ? 'pended' : 'rejected';
}

/**
 * A file is posted in three passes. Take-backs are first, so that a payment that restores one is seen as new.
 * Payments are next: a claim that went twice is paid once and rejected once, in either order, and the payment must win.
 */
export function passOf(answer: ClaimPayment): number {
  const outcome = outcomeOf(answer);
  return outcome === 'takenBack' ? 0 : outcome === 'paid' ? 1 : 2;
}

/** What an answer does to a claim. Only a first rejection of an unpaid claim ever takes money from a provider. */
export function rulingOn(answer: ClaimPayment, claim: KnownClaim | undefined): Ruling {
  const outcome = outcomeOf(answer);
  if (outcome === 'unreadable') return { item: 'unreadable' };
  if (!claim) return { item: 'unknownClaim' };
  if (claim.standing === null) return { item: 'notSent' };
  switch (outcome) {
    case 'takenBack':
      return { item: 'takeBack' };
    case 'pended':
      return claim.standing === 'sent' || claim.standing === 'notReceived' ? { record: 'pended' } : {};
    case 'rejected':
      if (claim.errors !== null) return {};
      return claim.standing === 'paid' ? { item: 'rejectedAfterPayment' } : { record: 'rejected' };
    case 'paid':
      if (claim.standing === 'paid') {
        const same = claim.statePaid === answer.paid && claim.stateNumber === plain(answer.payerClaimNumber);
        // After a take-back, the same amount under another check is new money.
        const restores = claim.takenBack && claim.traceNumber !== plain(answer.header.traceNumber);
        return same && !restores ? {} : { item: 'paidAgain' };
      }
      if (claim.reversed) return { record: 'paid', item: 'paidAfterReversal' };
      return answer.paid > claim.net ? { record: 'paid', item: 'overpaid' } : { record: 'paid' };
  }
}
