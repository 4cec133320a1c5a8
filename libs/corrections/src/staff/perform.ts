import { inScope } from '#access';
import { type Claim, type Subject, subjectOf } from '#claims';
import { notFound, required } from '#kernel';
import { isDeniedAsDuplicate } from '../batch/guard';
import type { ClaimChange } from '../batch/request';
import { fold } from './fold';
import { reenter, reenteredService } from './reenter';
import type { StaffBatch } from './staff-batch';
import type { StaffAction } from './staff-action';

/** The service that an action would decide in a claim's place. */
export function subjectAfter(claim: Claim, action: StaffAction): Subject {
  if (action.action === 'correct') return { ...subjectOf(claim), ...action.values };
  if (action.action === 'payUnderPlan') return { ...subjectOf(claim), plan: action.plan };
  return action.action === 'reenter' ? reenteredService(claim, action) : subjectOf(claim);
}

export async function perform(claim: Claim, action: StaffAction, work: StaffBatch): Promise<ClaimChange> {
  const { batch, note } = work;
  const { plans } = batch.ledger.context;
  switch (action.action) {
    case 'fold':
      return fold(claim, work);
    case 'reenter':
      return reenter(claim, action, work);
    case 'correct':
      // The rules refuse a denied duplicate in their own words.
      if (isDeniedAsDuplicate(claim, batch.rulesFor(claim))) return batch.apply(claim, { ...action, note });
      return work.spokenFor(claim) ?? batch.apply(claim, { ...action, note });
    case 'release':
      return batch.apply(claim, { action: 'release', note });
    case 'payUnderPlan': {
      const plan = plans.get(action.plan);
      if (!plan || !inScope(batch.actor, plan)) throw notFound(`plan ${action.plan}`);
      return batch.apply(claim, { ...action, note });
    }
    case 'setSecurityCode': {
      const securityCode = plans.get(claim.result.plan ?? '')?.securityCode ?? null;
      const summary = `Security code set to ${securityCode ?? 'none'}, as on the claim's plan.`;
      return batch.apply(claim, { action: 'annotate', summary, revision: { result: { securityCode } }, note });
    }
    case 'markIntentional': {
      const summary = action.clear ? 'The claim follows eligibility again.' : "The claim's plan is marked intentional.";
      const intentionalNote = action.clear ? null : required(note, 'a note');
      return batch.apply(claim, { action: 'annotate', summary, revision: { staff: { intentionalNote } }, note });
    }
    default:
      return batch.apply(claim, { ...action, note });
  }
}
