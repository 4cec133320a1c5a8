import { CLAIM_ROWS } from '#claims';
import type { RowOf } from '#database';
import { type Cents, least, negate } from '#kernel';
import type { ClaimPayment } from '#x12';
import { STATE_CLAIM_ROWS } from '../entities/state-claim-row.entity';
import type { StateStanding } from '../entities/state-claim.entity';
import type { ItemKind } from '../items/item-kinds';
import { storable } from './storable-text';

export type AnswerKind = 'paid' | 'rejected' | 'pended' | 'takenBack' | 'reopened' | 'unreadable';

export const KNOWN_FROM_LEDGER = CLAIM_ROWS.pick('claimNumber', 'board', 'upi', 'serviceDate', 'net', 'statePayment');
// prettier-ignore
export const KNOWN_FROM_STATE = STATE_CLAIM_ROWS.pick(
  'stateNumber', 'statePaid', 'ffp', 'ffpPercent', 'traceNumber', 'errors', 'replaces', 'voidStanding',
);

/** One of our claims, with what the state has said of it so far. */
export interface KnownClaim extends RowOf<typeof KNOWN_FROM_LEDGER>, RowOf<typeof KNOWN_FROM_STATE> {
  reversed: boolean;
  /** Null when it was never sent. */
  standing: StateStanding | null;
  /** The state's number and amount of its first payment, whatever was booked since. */
  firstNumber: string | null;
  firstPaid: Cents | null;
  /** A replacement of it has gone to the state, and has not been rejected. */
  beingReplaced: boolean;
  /** For a reversed claim, the trace numbers of the take-backs that 0.1.0 posted. It kept no other record of them. */
  oldTakeBacks: string[] | null;
  /** The state has its service from another sending, or may have. Known only where it is rejected. */
  sentBefore?: boolean;
}

/** With no member, the answer is one that we already have. */
export interface AnswerEffect {
  record?: 'paid' | 'rejected' | 'pended';
  /** What becomes of the claim's void. */
  voided?: 'pended' | 'accepted' | 'rejected';
  /** A take-back that was asked for, and so is booked at once. */
  book?: Cents;
  item?: ItemKind;
}

const PENDED_STATUSES = ['5', '10', '13', '15', '16', '17'];
/** 5010 has no status for a pended claim, only this adjustment reason. */
export const PENDING_REVIEW = '133';
const DUPLICATE_REASONS = ['18', 'B13'];

export function kindOf({ fault, status, paid, reasons }: ClaimPayment): AnswerKind {
  if (fault !== null) return 'unreadable';
  const code = status.replace(/^0/, '');
  if (code === '22' || paid < 0) return paid === 0 ? 'reopened' : 'takenBack';
  if (code === '4') return 'rejected';
  if (PENDED_STATUSES.includes(code)) return 'pended';
  if (paid > 0) return 'paid';
  return reasons.includes(PENDING_REVIEW) ? 'pended' : 'rejected';
}

export function namesDuplicate(answer: ClaimPayment): boolean {
  return answer.reasons.some((reason) => DUPLICATE_REASONS.includes(reason));
}

/**
 * A file is posted in three passes. Take-backs are first, so that a payment that restores one is seen as new.
 * Payments are next: a claim that went twice is paid once and rejected once, in either order, and the payment must win.
 */
export function passOf(answer: ClaimPayment): number {
  const kind = kindOf(answer);
  return kind === 'takenBack' ? 0 : kind === 'paid' ? 1 : 2;
}

/** The claim that an answer is about. A state may take the old payment back under its replacement's number. */
export function claimMeant(answer: ClaimPayment, claims: ReadonlyMap<string, KnownClaim>): KnownClaim | undefined {
  const named = claims.get(answer.claimNumber);
  const old = claims.get(named?.replaces ?? '');
  if (!named || !old?.statePaid || kindOf(answer) !== 'takenBack') return named;
  const number = storable(answer.payerClaimNumber);
  if (named.standing !== 'paid') return old;
  return number === named.stateNumber && (number !== old.stateNumber || isVoidSent(named)) ? named : old;
}

/** What an answer does to a claim. Only a first rejection of a service that the state has not paid for takes money from a provider. */
export function effectOf(answer: ClaimPayment, claim: KnownClaim | undefined): AnswerEffect {
  const kind = kindOf(answer);
  if (kind === 'unreadable') return { item: 'unreadable' };
  if (!claim) return { item: 'unknownClaim' };
  if (claim.standing === null) return { item: 'notSent' };
  switch (kind) {
    case 'reopened':
      return {};
    case 'takenBack':
      if (claim.oldTakeBacks?.includes(storable(answer.header.traceNumber))) return {};
      return takeBackEffect(least(answer.paid, negate(answer.paid)), claim);
    case 'pended':
      if (isOutstanding(claim.voidStanding)) return claim.voidStanding === 'pended' ? {} : { voided: 'pended' };
      return claim.standing === 'sent' || claim.standing === 'notReceived' ? { record: 'pended' } : {};
    case 'rejected':
      return rejectionEffect(answer, claim);
    case 'paid':
      return paymentEffect(answer, claim);
  }
}

const isOutstanding = (standing: string | null) => ['sent', 'pended', 'notReceived'].includes(standing ?? '');

const isVoidSent = ({ voidStanding }: KnownClaim) => voidStanding !== null && voidStanding !== 'withheld';

function takeBackEffect(amount: Cents, claim: KnownClaim): AnswerEffect {
  const askedFor = (isVoidSent(claim) || claim.beingReplaced) && negate(amount) <= (claim.statePaid ?? 0);
  if (!askedFor) return { item: 'takeBack' };
  return { item: 'takeBack', book: amount, ...(isVoidSent(claim) && { voided: 'accepted' }) };
}

function rejectionEffect(answer: ClaimPayment, claim: KnownClaim): AnswerEffect {
  if (isOutstanding(claim.voidStanding)) return { voided: 'rejected', item: 'voidRejected' };
  // A state that takes a payment back as it was asked to may go on to deny the old claim.
  if (claim.voidStanding === 'accepted' || (claim.beingReplaced && claim.statePaid === 0)) return {};
  if (claim.standing === 'paid') return { item: 'rejectedAfterPayment' };
  if (claim.standing === 'rejected') return {};
  if (claim.reversed) return { record: 'rejected' };
  if (claim.replaces !== null || claim.statePayment !== null)
    return { record: 'rejected', item: 'replacementRejected' };
  if (!claim.sentBefore) return { record: 'rejected' };
  return { record: 'rejected', item: namesDuplicate(answer) ? 'rejectedAsDuplicate' : 'replacementRejected' };
}

function paymentEffect({ paid, payerClaimNumber, header }: ClaimPayment, claim: KnownClaim): AnswerEffect {
  if (claim.standing === 'paid') {
    const sameAnswer = claim.firstPaid === paid && claim.firstNumber === storable(payerClaimNumber);
    return sameAnswer && claim.traceNumber === storable(header.traceNumber) ? {} : { item: 'paidAgain' };
  }
  if (paid === claim.net) return { record: 'paid' };
  return { record: 'paid', item: paid > claim.net ? 'overpaid' : 'underpaid' };
}
