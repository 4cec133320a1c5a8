import type { RuleSet } from '#rules';
import type { Claim } from './claim';

export function isDeniedAsDuplicate(
  { result }: { result: Pick<Claim['result'], 'status' | 'notCoveredReason'> },
  rules: RuleSet,
): boolean {
  return result.status === 'denied' && rules.roleOf(result.notCoveredReason) === 'duplicate';
}

/** The reason for which staff denied the claim, or reversed it with no split. Null if they did neither. */
export function closedByStaffFor({ staff, result, handling }: Claim, rules: RuleSet): string | null {
  const reason = handling.reversalReason ?? (staff.deniedByStaff ? result.notCoveredReason : null);
  const role = rules.roleOf(reason);
  return handling.hasSplit || role === 'void' || role === 'replacement' || role === 'stateRejection' ? null : reason;
}

/** The claim never was for this client and date, so it says nothing about other claims for them. */
export function isMisplaced(claim: Claim, rules: RuleSet): boolean {
  const role = rules.roleOf(closedByStaffFor(claim, rules));
  return claim.handling.reenteredAs !== null || role === 'wrongClient' || role === 'wrongDate';
}

/** Whatever was decided about it, the claim is still the provider's word on that client's service on that date. */
export function stillBillsItsDay(claim: Claim, rules: RuleSet): boolean {
  return !claim.handling.withdrawn && !isMisplaced(claim, rules);
}
