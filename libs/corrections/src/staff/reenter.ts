import { type Claim, isFinalized, newClaim, type Subject } from '#claims';
import { addDays, daysBetween, invalid, notFound } from '#kernel';
import type { Member } from '#membership';
import { type ClaimChange, refused } from '../batch/request';
import { describeNew } from '../batch/describe';
import type { StaffBatch } from './staff-batch';
import type { StaffAction } from './staff-action';

type Reentry = Extract<StaffAction, { action: 'reenter' }>;

/** A stay keeps its length. */
export function reenteredService(
  { service }: Claim,
  { uci = service.uci, serviceDate = service.serviceDate }: Reentry,
): Subject {
  const serviceEnd = service.serviceEnd && addDays(service.serviceEnd, daysBetween(service.serviceDate, serviceDate));
  return { uci, serviceDate, serviceEnd, procedure: service.procedure, plan: null };
}

/** Denies or reverses a claim with the wrong client or date, and makes a new one: a split would carry the mistake on. */
export async function reenter(claim: Claim, action: Reentry, work: StaffBatch): Promise<ClaimChange> {
  const { batch, note } = work;
  const { members, today } = batch.ledger.context;
  const { uci, serviceDate, serviceEnd } = reenteredService(claim, action);
  const member = members.get(uci);
  if (!member) throw notFound(`member ${uci}`);
  if ((serviceEnd ?? serviceDate) > today) throw invalid('The date of service cannot be in the future.');
  if (claim.handling.withdrawn)
    return refused(claim, 'DENIED_CLAIM', `The provider withdrew claim ${claim.claimNumber}.`);
  const spokenFor = work.spokenFor(claim);
  if (spokenFor) return spokenFor;

  const claimNumber = await work.drawNumber();
  // It stays in the submission, so that the provider's void or replacement reaches it.
  const origin = {
    ...claim.origin,
    ...(uci === claim.service.uci ? {} : asSent(member)),
    reenteredFrom: claim.claimNumber,
    fileId: null,
    receivedDate: today,
    createdBy: batch.actor.name,
  };
  const linked = { ...newClaim(origin, { ...claim.service, uci, serviceDate, serviceEnd }), claimNumber };
  const takeBack = isFinalized(claim) ? 'reverse' : 'deny';
  const change = await batch.apply(claim, { action: takeBack, reason: action.reason, linked, note });
  const [takenBack] = change.rows;
  if (!takenBack) return change;
  batch.remark(takenBack, `Re-entered as claim ${claimNumber}.`);
  const admitted = await batch.admit(linked);
  const message = `${change.message} Re-entered as claim ${claimNumber}, which is ${describeNew(admitted, claim)}.`;
  return { ...change, message, rows: [...change.rows, admitted] };
}

function asSent({ uci, lastName, firstName }: Member): Partial<Claim['origin']> {
  return { sentUci: uci, sentLastName: lastName, sentFirstName: firstName, sentMiddleName: '', sentBirthDate: null };
}
