import {
  type Claim,
  closedByStaffFor,
  codesOf,
  decide,
  isDeniedAsDuplicate,
  isLive,
  isMisplaced,
  lastSent,
  VALUE_NAMES,
} from '#claims';
import type { ReasonRole, RuleSet } from '#rules';
import type { CorrectionBatch } from '../batch/correction-batch';
import { holdForValues, holdWithRole } from '../batch/holds';

// A replacement must not get around what staff decided, or pay beside the claim that it was meant for.
// Where it might, the line is held.

/** The number of the claim that pays for the line of which this denied claim is only a copy. */
export function payerOfCopy(claim: Claim, batch: CorrectionBatch): string | undefined {
  const { ledger } = batch;
  const rules = batch.rulesFor(claim);
  if (!isDeniedAsDuplicate(claim, rules) || claim.staff.foldedInto !== null) return undefined;
  const copied = ledger.newest(ledger.context.duplicates.repeatedBy(claim, rules).resentOf ?? '');
  return copied && isLive(copied) ? copied.claimNumber : (copied?.handling.reenteredAs ?? undefined);
}

/** The reason for which staff closed the claim, or else the one with `role`, as a hold. */
export function holdForClosed(reason: string, role: ReasonRole, claim: Claim, rules: RuleSet): string {
  return rules.reasons.get(reason)?.actions?.includes('hold') ? reason : holdWithRole(role, claim, rules);
}

/** With no control number to tell, a new line may be one that was left out, on another date or under other codes. */
export function doubtsAboutNew(line: Claim, dropped: readonly Claim[], batch: CorrectionBatch): string[] {
  const sent = lastSent(line);
  const source = dropped.filter((claim) => {
    const last = lastSent(claim);
    if (sent.lineControlNumber !== null && last.lineControlNumber !== null) return false;
    return sent.serviceDate === last.serviceDate || codesOf(sent) === codesOf(last);
  });
  return source.flatMap((claim) => doubtAbout(claim, batch.rulesFor(claim)) ?? []).slice(0, 1);
}

/** A decision about the client or date is answered by the new line. */
function doubtAbout(claim: Claim, rules: RuleSet): string | undefined {
  const closed = closedByStaffFor(claim, rules);
  if (closed !== null) return isMisplaced(claim, rules) ? undefined : holdForClosed(closed, 'wrongDate', claim, rules);
  const corrected = VALUE_NAMES.filter((name) => claim.staff.staffValues?.[name] !== undefined);
  if (corrected.length > 0) return holdForValues(corrected, claim, rules);
  return claim.staff.staffHolds?.find((reason) => !['wrongClient', 'wrongDate'].includes(rules.roleOf(reason) ?? ''));
}

/** The provider has overruled the client or date that staff gave the line, and it would pay more. */
export async function doubtsAboutMove(claim: Claim, moved: Claim, batch: CorrectionBatch): Promise<string[]> {
  const [was, now] = [claim.staff.staffValues, moved.staff.staffValues];
  const role = was?.uci && !now?.uci ? 'wrongClient' : was?.serviceDate && !now?.serviceDate ? 'wrongDate' : null;
  if (role === null) return [];
  const decided = await decide(moved, batch.ledger.context);
  return decided.result.net > claim.result.net ? [holdWithRole(role, decided, batch.rulesFor(decided))] : [];
}
