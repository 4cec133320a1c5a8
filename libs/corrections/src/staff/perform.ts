import { inScope } from '#access';
import type { Claim, Subject } from '#claims';
import { notFound, required } from '#kernel';
import { isDeniedAsDuplicate } from '../batch/guard';
import type { ClaimChange } from '../batch/request';
import { fold } from './fold';
import { reenter, reenteredService } from './reenter';
import type { StaffBatch } from './staff-batch';
import type { StaffAction } from './staff-action';

/** The service that an action would decide in a claim's place. */
export function subjectOf(claim: Claim, action: StaffAction): Subject {
  if (action.action === 'correct') return { ...claim, ...action.values };
  if (action.action === 'payUnderPlan') return { ...claim, plan: action.plan };
  return action.action === 'reenter' ? reenteredService(claim, action) : claim;
}

export async function perform(claim: Claim, action: StaffAction, sitting: StaffBatch): Promise<ClaimChange> {
  const { desk, note } = sitting;
  const { plans } = desk.casework.facts;
  switch (action.action) {
    case 'fold':
      return fold(claim, sitting);
    case 'reenter':
      return reenter(claim, action, sitting);
    case 'correct':
      // The rules refuse a denied duplicate in their own words.
      if (isDeniedAsDuplicate(claim, desk.rulesFor(claim))) return desk.apply(claim, { ...action, note });
      return sitting.spokenFor(claim) ?? desk.apply(claim, { ...action, note });
    case 'release':
      return desk.apply(claim, { action: 'release', note });
    case 'payUnderPlan': {
      const plan = plans.get(action.plan);
      if (!plan || !inScope(desk.actor, plan)) throw notFound(`plan ${action.plan}`);
      return desk.apply(claim, { ...action, note });
    }
    case 'setSecurityCode': {
      const securityCode = plans.get(claim.plan ?? '')?.securityCode ?? null;
      const summary = `Security code set to ${securityCode ?? 'none'}, as on the claim's plan.`;
      return desk.apply(claim, { action: 'annotate', summary, fields: { securityCode }, note });
    }
    case 'markIntentional': {
      const summary = action.clear ? 'The claim follows eligibility again.' : "The claim's plan is marked intentional.";
      const intentionalNote = action.clear ? null : required(note, 'a note');
      return desk.apply(claim, { action: 'annotate', summary, fields: { intentionalNote }, note });
    }
    default:
      return desk.apply(claim, { ...action, note });
  }
}
