import type { Claim, ClaimRevision, ServiceValues } from '#claims';
import type { ReasonRole } from '#rules';

/** One thing to do to one claim. A null reason asks only whether the action is open. */
export type CorrectionRequest = { note?: string | undefined } & (
  | { action: 'hold'; reason: string | null }
  | { action: 'release' }
  /** `linked` is the undecided claim that will stand in for this one. */
  | { action: 'deny' | 'reverse'; reason: string | null; linked?: Claim }
  | { action: 'correct'; reason: string | null; values: Partial<ServiceValues> }
  | { action: 'refresh' | 'reprocess'; currentRules?: boolean | undefined }
  | { action: 'payUnderPlan'; plan: string }
  /** `sent` is the line as the provider now sends it. */
  | { action: 'replace'; values: ServiceValues; sent: Claim }
  | { action: 'withdraw'; role: Extract<ReasonRole, 'void' | 'replacement'>; linked?: Claim | undefined }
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
  reason: string | null;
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
  /** The rows written: the claim as it now is, then its reversal, its split and a linked new claim, where there are such. */
  rows: Claim[];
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
  return rows.findLast((row) => !row.reversal) ?? before;
}
