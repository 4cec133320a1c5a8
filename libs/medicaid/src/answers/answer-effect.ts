import { CLAIM_ROWS } from '#claims';
import type { RowOf } from '#database';
import type { ClaimPayment } from '#x12';
import { STATE_CLAIMS, type StateStanding } from '../entities/state-claim.entity';
import { storable } from './storable-text';

export type AnswerKind = 'paid' | 'rejected' | 'pended' | 'takenBack' | 'unreadable';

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

export const KNOWN_FROM_LEDGER = CLAIM_ROWS.pick('claimNumber', 'board', 'upi', 'serviceDate', 'net');
export const KNOWN_FROM_STATE = STATE_CLAIMS.pick('stateNumber', 'statePaid', 'traceNumber', 'errors');

/** One of our claims, with what the state has said of it so far. */
export interface KnownClaim extends RowOf<typeof KNOWN_FROM_LEDGER>, RowOf<typeof KNOWN_FROM_STATE> {
  reversed: boolean;
  /** Null when it was never sent. */
  standing: StateStanding | null;
  takenBack: boolean;
}

/** With neither member, the answer is one that we already have. */
export interface AnswerEffect {
  record?: 'paid' | 'rejected' | 'pended';
  item?: ItemKind;
}

const PENDED_STATUSES = ['5', '10', '13', '15', '16', '17'];
/** 5010 has no status for a pended claim, only this adjustment reason. */
export const PENDING_REVIEW = '133';

export function kindOf({ fault, status, paid, reasons }: ClaimPayment): AnswerKind {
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
  const kind = kindOf(answer);
  return kind === 'takenBack' ? 0 : kind === 'paid' ? 1 : 2;
}

/** What an answer does to a claim. Only a first rejection of an unpaid claim ever takes money from a provider. */
export function effectOf(answer: ClaimPayment, claim: KnownClaim | undefined): AnswerEffect {
  const kind = kindOf(answer);
  if (kind === 'unreadable') return { item: 'unreadable' };
  if (!claim) return { item: 'unknownClaim' };
  if (claim.standing === null) return { item: 'notSent' };
  switch (kind) {
    case 'takenBack':
      return { item: 'takeBack' };
    case 'pended':
      return claim.standing === 'sent' || claim.standing === 'notReceived' ? { record: 'pended' } : {};
    case 'rejected':
      if (claim.errors !== null) return {};
      return claim.standing === 'paid' ? { item: 'rejectedAfterPayment' } : { record: 'rejected' };
    case 'paid':
      if (claim.standing === 'paid') {
        const same = claim.statePaid === answer.paid && claim.stateNumber === storable(answer.payerClaimNumber);
        // After a take-back, the same amount under another check is new money.
        const restores = claim.takenBack && claim.traceNumber !== storable(answer.header.traceNumber);
        return same && !restores ? {} : { item: 'paidAgain' };
      }
      if (claim.reversed) return { record: 'paid', item: 'paidAfterReversal' };
      return answer.paid > claim.net ? { record: 'paid', item: 'overpaid' } : { record: 'paid' };
  }
}
