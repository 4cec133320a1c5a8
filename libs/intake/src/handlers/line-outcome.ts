import { type Claim, isLive } from '#claims';
import { sum } from '#kernel';
import type { LineResult } from '../storage/unit-result';

/** What the report says of a line that stands: one claim, or the parts of a stay. */
export function lineOutcome(claim: Claim, parts?: Claim[]): Pick<LineResult, 'outcome' | 'reason' | 'net'> {
  const outcome = standingOf(claim);
  return {
    outcome,
    reason: outcome === 'held' ? claim.handling.holdReasons.join(' ') : claim.result.notCoveredReason,
    net: parts ? sum(parts.filter(isLive).map((part) => part.result.net)) : claim.result.net,
  };
}

/** A stay is one line of the report: held if any part is, and else payable if any is. */
export function mostTelling(parts: Claim[]): Claim | undefined {
  return parts.find((part) => standingOf(part) === 'held') ?? parts.find(isLive) ?? parts[0];
}

function standingOf({ result: { status }, handling: { holdReasons } }: Claim): LineResult['outcome'] {
  return status === 'denied' ? 'denied' : holdReasons.length > 0 ? 'held' : 'payable';
}
