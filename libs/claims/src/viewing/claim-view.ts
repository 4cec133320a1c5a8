import type { Funding } from '#contracts';
import { type CalendarDate, formatMoney, formatUnits } from '#kernel';
import type { Claim } from '../claim';
import type { Posted, PostedClaim, Processing } from '../entities/claim-row.entity';

/** A claim or a reversal as users see it. */
export interface ClaimView {
  claimNumber: string;
  reversal: boolean;
  board: string;
  upi: string;
  uci: string;
  patientControlNumber: string;
  lineControlNumber: string | null;
  serviceDate: CalendarDate;
  procedure: string;
  modifiers: string[];
  units: string;
  plan: string | null;
  funding: Funding;
  billed: string;
  allowed: string;
  notCovered: string;
  otherCarrier: string;
  deductible: string;
  copay: string;
  withhold: string;
  net: string;
  status: 'payable' | 'denied';
  processing: Processing;
  notCoveredReason: string | null;
  holdReasons: string[];
  adjustmentReason: string | null;
  /** The last day of a stay. */
  serviceEnd: CalendarDate | null;
  place: string;
  receivedDate: CalendarDate;
  postDate: CalendarDate | null;
  checkDate: CalendarDate | null;
  checkNumber: string | null;
  reversed: boolean;
  hasSplit: boolean;
}

/** The columns of `claim_rows` that `viewOf` reads. */
export const VIEW_COLUMNS = `claim_number, reversal, board, upi, uci, patient_control_number, line_control_number,
  service_date, procedure, modifiers, units, plan, funding, billed, allowed, not_covered, other_carrier, deductible,
  copay, withhold, net, status, processing, not_covered_reason, hold_reasons, adjustment_reason, service_end, place,
  received_date, post_date, check_date, check_number, reversal_reason, has_split`;

export function viewOf(claim: PostedClaim): ClaimView {
  return viewWithPosting(claim, claim);
}

/** For a claim that was not read from `claim_rows`. An unfinalized one has no posting. */
export function viewWithPosting(claim: Claim, posted?: Posted): ClaimView {
  return {
    claimNumber: claim.claimNumber,
    reversal: claim.reversal,
    board: claim.board,
    upi: claim.upi,
    uci: claim.uci,
    patientControlNumber: claim.patientControlNumber,
    lineControlNumber: claim.lineControlNumber,
    serviceDate: claim.serviceDate,
    procedure: claim.procedure,
    modifiers: claim.modifiers,
    units: formatUnits(claim.units),
    plan: claim.plan,
    funding: claim.funding,
    billed: formatMoney(claim.billed),
    allowed: formatMoney(claim.allowed),
    notCovered: formatMoney(claim.notCovered),
    otherCarrier: formatMoney(claim.otherCarrier),
    deductible: formatMoney(claim.deductible),
    copay: formatMoney(claim.copay),
    withhold: formatMoney(claim.withhold),
    net: formatMoney(claim.net),
    status: claim.status,
    processing: posted?.processing ?? (claim.holdReasons.length > 0 ? 'H' : 'U'),
    notCoveredReason: claim.notCoveredReason,
    holdReasons: claim.holdReasons,
    adjustmentReason: claim.adjustmentReason,
    serviceEnd: claim.serviceEnd,
    place: claim.place,
    receivedDate: claim.receivedDate,
    postDate: posted?.postDate ?? null,
    checkDate: posted?.checkDate ?? null,
    checkNumber: posted?.checkNumber ?? null,
    reversed: claim.reversalReason !== null,
    hasSplit: claim.hasSplit,
  };
}
