import { type Claim, isFinalized, type Subject, UNDECIDED, UNHANDLED } from '#claims';
import { addDays, daysBetween, invalid, notFound } from '#kernel';
import type { Member } from '#membership';
import { type ClaimChange, refused } from '../batch/request';
import { describeNew } from '../batch/describe';
import type { StaffBatch } from './staff-batch';
import type { StaffAction } from './staff-action';

type Reentry = Extract<StaffAction, { action: 'reenter' }>;

/** A stay keeps its length. */
export function reenteredService(claim: Claim, { uci = claim.uci, serviceDate = claim.serviceDate }: Reentry): Subject {
  const serviceEnd = claim.serviceEnd && addDays(claim.serviceEnd, daysBetween(claim.serviceDate, serviceDate));
  return { uci, serviceDate, serviceEnd, procedure: claim.procedure, plan: null };
}

/** Denies or reverses a claim with the wrong client or date, and makes a new one: a split would carry the mistake on. */
export async function reenter(claim: Claim, action: Reentry, sitting: StaffBatch): Promise<ClaimChange> {
  const { desk, note } = sitting;
  const { members, today } = desk.casework.facts;
  const service = reenteredService(claim, action);
  const member = members.get(service.uci);
  if (!member) throw notFound(`member ${service.uci}`);
  if ((service.serviceEnd ?? service.serviceDate) > today)
    throw invalid('The date of service cannot be in the future.');
  if (claim.withdrawn) return refused(claim, 'DENIED_CLAIM', `The provider withdrew claim ${claim.claimNumber}.`);
  const spokenFor = sitting.spokenFor(claim);
  if (spokenFor) return spokenFor;

  const claimNumber = await sitting.drawNumber();
  // It stays in the submission, so that the provider's void or replacement reaches it.
  const linked: Claim = {
    ...claim,
    ...UNDECIDED,
    ...UNHANDLED,
    ...service,
    ...(member.uci === claim.uci ? {} : asSent(member)),
    claimNumber,
    reenteredFrom: claim.claimNumber,
    fileId: null,
    receivedDate: today,
    createdBy: desk.actor.name,
  };
  const takeBack = isFinalized(claim) ? 'reverse' : 'deny';
  const change = await desk.apply(claim, { action: takeBack, reason: action.reason, linked, note });
  const [takenBack] = change.rows;
  if (!takenBack) return change;
  desk.remark(takenBack, `Re-entered as claim ${claimNumber}.`);
  const admitted = await desk.admit(linked);
  const message = `${change.message} Re-entered as claim ${claimNumber}, which is ${describeNew(admitted, claim)}.`;
  return { ...change, message, rows: [...change.rows, admitted] };
}

function asSent({ uci, lastName, firstName }: Member): Partial<Claim> {
  return { sentUci: uci, sentLastName: lastName, sentFirstName: firstName, sentMiddleName: '', sentBirthDate: null };
}
