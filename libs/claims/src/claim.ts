import type { Funding } from '#contracts';
import type { CalendarDate, Cents, Units } from '#kernel';
import type { Adjustment } from '#rules';
import type { ServiceValues } from './service-values';

/** Where a line came from. A split keeps all of it. */
export interface Origin {
  /** The number of the submission's first claim, which its other lines share. */
  submission: string;
  /** Null for a claim entered by hand. */
  fileId: number | null;
  receivedDate: CalendarDate;
  receivingBoard: string;
  upi: string;
  uci: string;
  patientControlNumber: string;
  lineControlNumber: string | null;
  serviceDate: CalendarDate;
  /** The last day of a stay, and null for a single day. */
  serviceEnd: CalendarDate | null;
  revenueCode: string | null;
  /** The three characters of an institutional bill type, and null on a professional claim. */
  billType: string | null;
  /** SBR01. */
  payerOrder: string;
  /** The submission had several lines. */
  multiLine: boolean;
  carrierIndicator: string | null;
  sentUci: string;
  sentLastName: string;
  sentFirstName: string;
  sentMiddleName: string;
  sentBirthDate: CalendarDate | null;
  sentNpi: string | null;
  sentAuthorization: string | null;
  /** Each version that the provider sent, oldest first. Null while that is just the claim's own values. */
  sentValues: ServiceValues[] | null;
  /** The claim of an earlier file that this line repeats. */
  resentOf: string | null;
  /** The claim with a wrong client or date that this one stands in for. */
  reenteredFrom: string | null;
  createdBy: string;
}

export interface Finding {
  rule: string;
  effect: 'deny' | 'limit' | 'hold' | 'warn';
  reason: string | null;
  message: string;
}

/** `allowed` is the sum of the others. */
export interface Amounts {
  allowed: Cents;
  notCovered: Cents;
  otherCarrier: Cents;
  deductible: Cents;
  copay: Cents;
  withhold: Cents;
  net: Cents;
}

export const AMOUNTS = ['allowed', 'notCovered', 'otherCarrier', 'deductible', 'copay', 'withhold', 'net'] as const;

export interface Decision extends Amounts {
  board: string;
  plan: string | null;
  groupCode: string | null;
  securityCode: string | null;
  company: string;
  medef: string | null;
  ledgerReference: string;
  funding: Funding;
  status: 'payable' | 'denied';
  notCoveredReason: string | null;
  /** That reason on the 835. It is stored so that a reversal mirrors it whatever the rules say by then. */
  notCoveredAdjustment: Adjustment | null;
  /** The last covered day, when the claim is not covered because it came after it. */
  coverageEnded: CalendarDate | null;
  coveredUnits: Units;
  /** The contract withholds everything: a grant or capitation pays instead. */
  fullyWithheld: boolean;
  ruleSet: string;
  rulesFired: string[];
  findings: Finding[] | null;
  spanId: number | null;
  contractId: number | null;
  rateId: number | null;
  authorizationNumber: string | null;
  duplicateOf: string | null;
}

export type StateStatus = 'sent' | 'paid' | 'rejected';

/** What has become of a claim since it was decided. */
export interface Handling {
  holdReasons: string[];
  /** Those of the holds that staff placed. */
  staffHolds: string[] | null;
  /** Holds that staff lifted, in their `xxx` form. No rule places them again. */
  releasedHolds: string[] | null;
  heldSince: CalendarDate | null;
  /** Staff or the provider decided the denial, and so it outlasts a refresh. */
  deniedByStaff: boolean;
  /** Why it was corrected in place or, on a reversal, why that was made. */
  adjustmentReason: string | null;
  /** Set when staff meant the claim's plan to differ from eligibility. The claim then keeps that plan. */
  intentionalNote: string | null;
  /** Set on a claim that has a reversal. */
  reversalReason: string | null;
  hasSplit: boolean;
  /** The provider voided the line, or left it out of a replacement. */
  withdrawn: boolean;
  /** For a straggler, the claim that took its units. */
  foldedInto: string | null;
  stateStatus: StateStatus | null;
  /** On a reversal that followed a rejection by the state, the state's codes. */
  stateErrors: string[] | null;
  /** Null until it is finalized. */
  postingId: number | null;
}

/** One row of the ledger: a service line, or its reversal with the amounts and units negated. */
export interface Claim extends Origin, ServiceValues, Decision, Handling {
  claimNumber: string;
  reversal: boolean;
}

export const UNDECIDED: Decision = {
  board: '',
  plan: null,
  groupCode: null,
  securityCode: null,
  company: '',
  medef: null,
  ledgerReference: '',
  funding: 'NON',
  status: 'denied',
  notCoveredReason: null,
  notCoveredAdjustment: null,
  coverageEnded: null,
  coveredUnits: 0,
  allowed: 0,
  notCovered: 0,
  otherCarrier: 0,
  deductible: 0,
  copay: 0,
  withhold: 0,
  net: 0,
  fullyWithheld: false,
  ruleSet: '',
  rulesFired: [],
  findings: null,
  spanId: null,
  contractId: null,
  rateId: null,
  authorizationNumber: null,
  duplicateOf: null,
};

export const UNHANDLED: Handling = {
  holdReasons: [],
  staffHolds: null,
  releasedHolds: null,
  heldSince: null,
  deniedByStaff: false,
  adjustmentReason: null,
  intentionalNote: null,
  reversalReason: null,
  hasSplit: false,
  withdrawn: false,
  foldedInto: null,
  stateStatus: null,
  stateErrors: null,
  postingId: null,
};

export function isFinalized(claim: Claim): boolean {
  return claim.postingId !== null;
}

/** Only live claims use up limits, authorizations and deductibles. */
export function isLive(claim: Claim): boolean {
  return claim.status === 'payable' && !claim.reversal && claim.reversalReason === null;
}

/** `isLive`, for a query. */
export const LIVE_SQL = `status = 'payable' AND NOT reversal AND reversal_reason IS NULL`;
