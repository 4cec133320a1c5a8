import type { Claim, ClaimRevision } from '#claims';
import type { Moment } from '#kernel';
import type { ReasonRole } from '#rules';

/** One thing to do to one claim. A null reason asks only whether the action is open. */
export type CorrectionRequest = { note?: string | undefined } & (
  | { action: 'hold'; reason: string | null }
  | { action: 'release' }
  /** `linked` is the undecided claim that will stand in for this one. `reenter` is for a claim with nothing to take back. */
  | { action: 'deny' | 'reverse' | 'reenter'; reason: string | null; linked?: Claim }
  /** `changed` is the claim with what staff have now decided, or with what the provider has now sent. */
  | { action: 'correct'; reason: string | null; changed: Claim }
  | { action: 'replace'; role: ReasonRole; changed: Claim }
  /** `role` is given where the claim follows something that its provider sent. */
  | { action: 'refresh' | 'reprocess'; currentRules?: boolean | undefined; role?: ReasonRole }
  | { action: 'reinstate' }
  | { action: 'payUnderPlan'; plan: string }
  | { action: 'withdraw'; role: ReasonRole; madeAt: Moment | null; linked?: Claim | undefined }
  | { action: 'stateReversal'; errors: string[] }
  | { action: 'notify' | 'annotate'; summary: string; revision?: ClaimRevision }
);

/** What a request would make of a claim. */
export interface Proposal {
  /**
   * How that is brought about if the claim is finalized: `amend` moves no money, `reverse` takes it
   * back, and `supersede` takes it back and makes a split. An unfinalized claim is simply rewritten.
   */
  effect: 'none' | 'amend' | 'reverse' | 'supersede';
  wanted: Claim;
  /** The other parts of a stay that is cut. Each becomes a new claim. */
  cutOff?: Claim[];
  reason: string | null;
  /** The state has paid for just what the split pays, so the split does not go to it. */
  paidByState?: boolean;
  /** With no effect, why not. */
  message?: string;
}

/** What came of a request. */
export interface ClaimChange {
  before: Claim;
  /** `updated` moved no money and changed no decision. */
  outcome: 'changed' | 'updated' | 'unchanged' | 'refused';
  /** A refusal's code, or that of the rule that left the claim as it was. */
  code: string | null;
  message: string;
  reason: string | null;
  /** The rows written: the claim as it now is, then its reversal, its split, and new claims, where there are such. */
  rows: Claim[];
  /** What followed for the other claims of a fold. */
  following?: ClaimChange[];
}

export function nothing(claim: Claim, message: string): Proposal {
  return { effect: 'none', wanted: claim, reason: null, message };
}

export function unchanged(claim: Claim, message: string, code: string | null = null): ClaimChange {
  return { before: claim, outcome: 'unchanged', code, message, reason: null, rows: [] };
}

export function refused(claim: Claim, code: string, message: string): ClaimChange {
  return { before: claim, outcome: 'refused', code, message, reason: null, rows: [] };
}

/** The claim itself, or the split or new claim that took its place. */
export function newestAfter({ before, rows }: ClaimChange): Claim {
  const isCutOff = ({ origin }: Claim) => rows.some(({ claimNumber }) => claimNumber === origin.cutFrom);
  return rows.findLast((row) => !row.reversal && !isCutOff(row)) ?? before;
}
