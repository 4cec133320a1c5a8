import { billsNothingNew, type Claim, controlKey, sentAlike } from '#claims';
import { plus } from '#kernel';
import type { RuleSet } from '#rules';
import { isDeniedAsDuplicate } from '../batch/guard';
import { type ClaimChange, refused } from '../batch/request';
import { checkedValues } from './checked-values';
import type { StaffBatch } from './staff-batch';

/** It is denied as the duplicate of another claim, and is not just a line that was sent again. */
export function isStraggler(claim: Claim, rules: RuleSet): boolean {
  return (
    isDeniedAsDuplicate(claim, rules) &&
    claim.result.duplicateOf !== null &&
    claim.result.resentOf === null &&
    !claim.handling.withdrawn
  );
}

/** Withdrawing a folded line leaves its units where they went, so a new copy of it has none to add. */
function isFoldedCopy(other: Claim, straggler: Claim): boolean {
  const sameLine = other.service.upi === straggler.service.upi && controlKey(other) === controlKey(straggler);
  return other.handling.withdrawn && other.staff.foldedInto !== null && sameLine && sentAlike(other, straggler);
}

/** Adds a late same-day service, which was denied as a duplicate, to the claim that it duplicates. */
export async function fold(straggler: Claim, work: StaffBatch): Promise<ClaimChange> {
  const { batch, note } = work;
  const rules = batch.rulesFor(straggler);
  const refuse = (message: string) => refused(straggler, 'NOT_A_STRAGGLER', message);
  const name = `Claim ${straggler.claimNumber}`;
  const spokenFor = work.spokenFor(straggler);
  if (spokenFor) return spokenFor;
  const resentOf = straggler.result.resentOf ?? work.find((other) => isFoldedCopy(other, straggler))?.claimNumber;
  if (resentOf) return refuse(`${name} is claim ${resentOf} sent again, not a further service.`);
  const original = isStraggler(straggler, rules) ? work.newest(straggler.result.duplicateOf ?? '') : undefined;
  if (!original) return refuse(`${name} does not stand denied as a duplicate of another claim.`);
  const oneDay = original.service.serviceEnd === null && straggler.service.serviceEnd === null;
  if (original.result.status === 'denied' || !oneDay || !billsNothingNew(original, straggler)) {
    return refuse(
      `Claim ${original.claimNumber} does not pay for that one day's service. Enter the service as a new claim.`,
    );
  }

  const values = checkedValues({
    units: plus(original.service.units, straggler.service.units),
    billed: plus(original.service.billed, straggler.service.billed),
    otherPaid: plus(original.service.otherPaid, straggler.service.otherPaid),
  });
  const reason = rules.reasonFor('straggler', original.result.funding).code;
  const why = [`Straggler ${straggler.claimNumber}.`, note].filter(Boolean).join(' ');
  const change = await batch.apply(original, { action: 'correct', reason, values, note: why });
  const foldedInto = change.rows.at(-1)?.claimNumber;
  if (foldedInto) batch.remark(straggler, `Its units were added to claim ${foldedInto}.`, { staff: { foldedInto } });
  return change;
}
