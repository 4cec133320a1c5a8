import { type Claim, composed, newClaim, revised, versionsSent } from '#claims';
import type { ReasonRole, RuleSet } from '#rules';
import { withStaffHolds } from '../batch/holds';

/**
 * The undecided claim that takes a line to another client or date. A split would carry the mistake on. Staff's values
 * go with the line, and so do their holds, but for those that the move answers.
 */
export function movedLine(
  line: Claim,
  claimNumber: string,
  origin: Partial<Claim['origin']>,
  answered: ReasonRole[],
  rules: RuleSet,
): Claim {
  const { staffValues, overruledValues, staffHolds } = line.staff;
  const sent = {
    ...line.origin,
    ...origin,
    sentValues: versionsSent(line),
    reenteredFrom: line.claimNumber,
    cutFrom: null,
  };
  const moved = revised(
    { ...newClaim(sent, { ...line.service, carriedOver: null }), claimNumber },
    { staff: { staffValues, overruledValues } },
  );
  const holds = staffHolds?.filter((reason) => !answered.some((role) => role === rules.roleOf(reason)));
  return composed(withStaffHolds(moved, holds ?? []));
}

/** The day that the filing limit counts to. */
export function timelyAs({ origin }: Claim): string {
  return origin.firstReceivedDate ?? origin.receivedDate;
}
