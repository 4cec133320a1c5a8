import { NO_CENTS, NO_UNITS } from '#kernel';
import type { BilledService, ClaimHandling, ClaimOrigin, ClaimResult, StaffDecisions } from './entities/claim-parts';
import type { ClaimEntity } from './entities/claim.entity';

type Stored = Omit<ClaimEntity, 'writtenAt'>;

/** A claim is never changed in memory: `revised` gives another, which shares the parts that are the same. */
export type Claim = { readonly [Part in keyof Stored]: Readonly<Stored[Part]> };

export interface ClaimRevision {
  origin?: Partial<ClaimOrigin> | undefined;
  service?: Partial<BilledService> | undefined;
  staff?: Partial<StaffDecisions> | undefined;
  result?: Partial<ClaimResult> | undefined;
  handling?: Partial<ClaimHandling> | undefined;
}

export const AMOUNTS = ['allowed', 'notCovered', 'otherCarrier', 'deductible', 'copay', 'withhold', 'net'] as const;

/** `allowed` is the sum of the others. */
export type Amounts = Pick<ClaimResult, (typeof AMOUNTS)[number]>;

export const NO_STAFF_DECISIONS: Claim['staff'] = {
  staffValues: null,
  overruledValues: null,
  stragglers: null,
  staffHolds: null,
  releasedHolds: null,
  deniedByStaff: false,
  intentionalNote: null,
  foldedInto: null,
};

export const UNDECIDED: Claim['result'] = {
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
  coveredUnits: NO_UNITS,
  paidDays: null,
  allowed: NO_CENTS,
  notCovered: NO_CENTS,
  otherCarrier: NO_CENTS,
  deductible: NO_CENTS,
  copay: NO_CENTS,
  withhold: NO_CENTS,
  net: NO_CENTS,
  notOwed: NO_CENTS,
  writtenOff: NO_CENTS,
  overCeiling: NO_CENTS,
  draws: null,
  movedDraws: null,
  fullyWithheld: false,
  ruleSet: '',
  rulesFired: [],
  findings: null,
  spanId: null,
  contractId: null,
  rateId: null,
  pricing: null,
  authorizationNumber: null,
  duplicateOf: null,
  resentOf: null,
  suspectOf: null,
};

export const UNHANDLED: Claim['handling'] = {
  holdReasons: [],
  heldSince: null,
  adjustmentReason: null,
  reversalReason: null,
  hasSplit: false,
  withdrawn: false,
  withdrawnAt: null,
  reenteredAs: null,
  stateStatus: null,
  statePayment: null,
  changeWaiting: null,
  stateErrors: null,
  postingId: null,
};

/** It has no number yet, and no decision. */
export function newClaim(origin: Claim['origin'], service: Claim['service']): Claim {
  return {
    claimNumber: '',
    reversal: false,
    origin,
    service,
    staff: NO_STAFF_DECISIONS,
    result: UNDECIDED,
    handling: UNHANDLED,
  };
}

export function numbered(claim: Claim, claimNumber: string, submission: string): Claim {
  return { ...claim, claimNumber, origin: { ...claim.origin, submission } };
}

/** The claim with each revision in turn. */
export function revised(claim: Claim, ...revisions: ClaimRevision[]): Claim {
  let { origin, service, staff, result, handling } = claim;
  for (const revision of revisions) {
    if (revision.origin) origin = { ...origin, ...revision.origin };
    if (revision.service) service = { ...service, ...revision.service };
    if (revision.staff) staff = { ...staff, ...revision.staff };
    if (revision.result) result = { ...result, ...revision.result };
    if (revision.handling) handling = { ...handling, ...revision.handling };
  }
  return { claimNumber: claim.claimNumber, reversal: claim.reversal, origin, service, staff, result, handling };
}

/** What a denial makes of a result, but for its reason. */
export function paysNothing({ allowed }: Claim['result']): Partial<ClaimResult> {
  return {
    status: 'denied',
    coverageEnded: null,
    coveredUnits: NO_UNITS,
    paidDays: null,
    notCovered: allowed,
    otherCarrier: NO_CENTS,
    deductible: NO_CENTS,
    copay: NO_CENTS,
    withhold: NO_CENTS,
    net: NO_CENTS,
    notOwed: NO_CENTS,
    writtenOff: NO_CENTS,
    overCeiling: NO_CENTS,
    draws: null,
    movedDraws: null,
  };
}

export function isFinalized({ handling }: Claim): boolean {
  return handling.postingId !== null;
}

/** Only live claims use up limits, authorizations and deductibles. */
export function isLive({ result, reversal, handling }: Claim): boolean {
  return result.status === 'payable' && !reversal && handling.reversalReason === null;
}

/** A claim that reprocessing may decide again, whether it pays or is denied. */
export const OPEN_SQL = 'NOT has_split AND NOT withdrawn AND reversal_reason IS NULL AND reentered_as IS NULL';

/** `isLive`, for a query. */
export const LIVE_SQL = `status = 'payable' AND NOT reversal AND reversal_reason IS NULL`;
