import { billsNothingNew, type Claim, controlKey, sentAlike } from '#claims';
import type { RuleSet } from '#rules';
import { isDeniedAsDuplicate } from '../batch/guard';
import { type ClaimChange, refused } from '../batch/request';
import { checkedValues } from './checked-values';
import type { StaffBatch } from './staff-batch';

/** It is denied as the duplicate of another claim, and is not just a line that was sent again. */
export function isStraggler(claim: Claim, rules: RuleSet): boolean {
  return isDeniedAsDuplicate(claim, rules) && claim.duplicateOf !== null && claim.resentOf === null && !claim.withdrawn;
}

/** Withdrawing a folded line leaves its units where they went, so a new copy of it has none to add. */
function isFoldedCopy(other: Claim, straggler: Claim): boolean {
  const sameLine = other.upi === straggler.upi && controlKey(other) === controlKey(straggler);
  return other.withdrawn && other.foldedInto !== null && sameLine && sentAlike(other, straggler);
}

/** Adds a late same-day service, which was denied as a duplicate, to the claim that it duplicates. */
export async function fold(straggler: Claim, sitting: StaffBatch): Promise<ClaimChange> {
  const { desk, note } = sitting;
  const rules = desk.rulesFor(straggler);
  const refuse = (message: string) => refused(straggler, 'NOT_A_STRAGGLER', message);
  const name = `Claim ${straggler.claimNumber}`;
  const spokenFor = sitting.spokenFor(straggler);
  if (spokenFor) return spokenFor;
  const resentOf = straggler.resentOf ?? sitting.find((other) => isFoldedCopy(other, straggler))?.claimNumber;
  if (resentOf) return refuse(`${name} is claim ${resentOf} sent again, not a further service.`);
  const original = isStraggler(straggler, rules) ? sitting.newest(straggler.duplicateOf ?? '') : undefined;
  if (!original) return refuse(`${name} does not stand denied as a duplicate of another claim.`);
  const oneDay = original.serviceEnd === null && straggler.serviceEnd === null;
  if (original.status === 'denied' || !oneDay || !billsNothingNew(original, straggler)) {
    return refuse(
      `Claim ${original.claimNumber} does not pay for that one day's service. Enter the service as a new claim.`,
    );
  }

  const values = checkedValues({
    units: original.units + straggler.units,
    billed: original.billed + straggler.billed,
    otherPaid: original.otherPaid + straggler.otherPaid,
  });
  const reason = rules.reasonFor('straggler', original.funding).code;
  const why = [`Straggler ${straggler.claimNumber}.`, note].filter(Boolean).join(' ');
  const change = await desk.apply(original, { action: 'correct', reason, values, note: why });
  const foldedInto = change.rows.at(-1)?.claimNumber;
  if (foldedInto) desk.remark(straggler, `Its units were added to claim ${foldedInto}.`, { foldedInto });
  return change;
}
