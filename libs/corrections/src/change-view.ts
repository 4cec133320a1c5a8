import type { Scope } from '#access';
import { type Claim, claimInScope, type ClaimView, isFinalized, viewWithPosting } from '#claims';
import { type Cents, formatMoney, negate, notFound, Refusal, sum } from '#kernel';
import type { CorrectionBatch } from './batch/correction-batch';
import { type ClaimChange, newestAfter } from './batch/request';

/** What happened to one claim, or would. */
export interface ChangeView {
  claimNumber: string;
  /** `updated` moved no money and changed no decision. */
  outcome: ClaimChange['outcome'];
  /** A refusal's code, or that of the rule that left the claim as it was. */
  code: string | null;
  message: string;
  reason: string | null;
  /** Null when there is no such claim. */
  before: ClaimView | null;
  /** The claim that now stands for the service: itself, its split or a new claim. Null when none does, or when it is another board's. */
  after: ClaimView | null;
  reversal: ClaimView | null;
  /** The difference in what the provider is owed. */
  netChange: string;
}

/** The rows whose `net` comes off (-1) or goes on (+1) the ledger. */
export function movements(
  { before, rows: [after, ...made], following = [] }: ClaimChange,
  scope: Scope,
): { row: Claim; net: Cents }[] {
  const rewritten =
    after && !isFinalized(before)
      ? [
          { row: before, net: negate(before.result.net) },
          { row: after, net: after.result.net },
        ]
      : [];
  const own = [...rewritten, ...made.map((row) => ({ row, net: row.result.net }))].filter(({ row }) =>
    claimInScope(scope, row),
  );
  return [...own, ...following.flatMap((change) => movements(change, scope))];
}

export function changeView(change: ClaimChange, { actor: scope, postings }: CorrectionBatch): ChangeView {
  const { before, outcome, code, message, reason, rows } = change;
  const newest = newestAfter(change);
  const viewOf = (row: Claim) =>
    viewWithPosting(row, row.handling.postingId === null ? undefined : postings.get(row.handling.postingId));
  const shown = (row: Claim | undefined) => (row && claimInScope(scope, row) ? viewOf(row) : null);
  return {
    claimNumber: before.claimNumber,
    outcome,
    code,
    message,
    reason,
    before: viewOf(before),
    after: newest.handling.reversalReason === null ? shown(newest) : null,
    reversal: shown(rows.find((row) => row.reversal)),
    netChange: formatMoney(sum(movements(change, scope).map(({ net }) => net))),
  };
}

export function refusedView(claimNumber: string, code: string, message: string): ChangeView {
  return {
    claimNumber,
    outcome: 'refused',
    code,
    message,
    reason: null,
    before: null,
    after: null,
    reversal: null,
    netChange: '0.00',
  };
}

export function notFoundView(claimNumber: string): ChangeView {
  return refusedView(claimNumber, 'NOT_FOUND', notFound(`claim ${claimNumber}`).message);
}

/** For a caller who named one claim, and so expects a refusal to be an error. */
export function throwRefusal({ outcome, code, message }: ChangeView): void {
  if (outcome === 'refused')
    throw new Refusal(code ?? 'REFUSED', message, code === 'NOT_FOUND' ? 'notFound' : 'conflict');
}
