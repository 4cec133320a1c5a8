import { isDeepStrictEqual } from 'node:util';
import {
  changedValues,
  type Claim,
  composed,
  describeParticulars,
  isFinalized,
  isLive,
  lastSent,
  particularsOf,
  stillBillsItsDay,
} from '#claims';
import type { ReasonRole } from '#rules';
import type { CorrectionBatch } from '../batch/correction-batch';
import { describeValues } from '../batch/describe';
import { type ClaimChange, unchanged } from '../batch/request';

/** Gives a line what the provider has sent, or what its stragglers now bring. One that cannot change only records that. */
export async function revise(
  claim: Claim,
  changed: Claim,
  role: ReasonRole,
  batch: CorrectionBatch,
  note?: string,
): Promise<ClaimChange> {
  const line = composed(changed);
  if (changedValues(claim.service, line.service).length > 0 && stillBillsItsDay(claim, batch.rulesFor(claim))) {
    const change = await batch.apply(claim, { action: 'replace', role, changed, note });
    if (change.outcome !== 'unchanged') return change;
  }
  if (changed === claim) return unchanged(claim, 'The line stays as it is.');
  const {
    origin,
    staff: { staffValues, overruledValues, stragglers, releasedHolds },
  } = isFinalized(claim) ? changed : line;
  const staff = { staffValues, overruledValues, stragglers, releasedHolds };
  const recorded = batch.remark(claim, note ?? describeRecorded(claim, changed), { origin, staff });
  if (!isLive(claim) || isDeepStrictEqual(termsOf(claim), termsOf(changed))) return recorded;
  const refreshed = await batch.apply(batch.current(claim), {
    action: 'refresh',
    role,
    note: note ?? 'Sent again in a replacement.',
  });
  return refreshed.outcome === 'unchanged' ? recorded : refreshed;
}

/** What bears on a line's amounts, though it is none of its values, or is one whose change may be only recorded. */
function termsOf(claim: Claim): unknown[] {
  const sent = lastSent(claim);
  const ofStragglers = claim.staff.stragglers?.map((straggler) => straggler.otherPayers);
  const { otherPayers, discharged, wholeStay, diagnosisPointers, place } = sent;
  return [otherPayers, discharged, wholeStay, diagnosisPointers, place, particularsOf(sent), ofStragglers];
}

function describeRecorded(claim: Claim, changed: Claim): string {
  const [was, now] = [lastSent(claim), lastSent(changed)];
  const [oldNumbers, newNumbers] = [was, now].map((sent) =>
    [sent.patientControlNumber, sent.lineControlNumber].filter(Boolean).join(' '),
  );
  const sentences = [
    "The provider's replacement is only recorded.",
    describeValues(was, now),
    describeParticulars(was, now),
    oldNumbers !== newNumbers && `Its control numbers were ${oldNumbers} and are ${newNumbers}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
