import { inScope } from '#access';
import { type Claim, claimInScope, composed, revised, type Subject, subjectOf } from '#claims';
import { notFound, required } from '#kernel';
import { Refused } from '../batch/correction-batch';
import { released } from '../batch/holds';
import type { ClaimChange } from '../batch/request';
import { withStaffValues } from '../lines/staff-values';
import { settlePools } from '../lines/pools';
import { settleFolds } from '../lines/stragglers';
import { fold } from '../lines/fold';
import { reenter, reenteredService } from './reenter';
import type { StaffBatch } from './staff-batch';
import type { StaffAction } from './staff-action';

/** The service that an action would decide in a claim's place. */
export function subjectAfter(claim: Claim, action: StaffAction): Subject {
  if (action.action === 'correct') return { ...subjectOf(claim), ...action.values };
  if (action.action === 'payUnderPlan') return { ...subjectOf(claim), plan: action.plan };
  return action.action === 'reenter' ? reenteredService(claim, action) : subjectOf(claim);
}

/** The action, and what follows from it for a fold that the claim is part of, or a payment that it shares. */
export async function perform(claim: Claim, action: StaffAction, work: StaffBatch): Promise<ClaimChange> {
  const start = work.batch.ledger.entries.length;
  const outcome = await work.batch.together(async (must) => {
    const change = must(await act(claim, action, work));
    const following = change.rows.length === 0 ? [] : await settleFolds([claim], 'straggler', work.batch, must);
    following.push(...(await settlePools(work.batch.ledger.since(start), 'repricing', work.batch, must)));
    const moving = following.filter(
      ({ outcome, before }) => outcome === 'changed' && claimInScope(work.batch.actor, before),
    );
    const message = [change.message, ...moving.map((each) => `Claim ${each.before.claimNumber}: ${each.message}`)].join(
      ' ',
    );
    return { ...change, message, following };
  });
  return outcome instanceof Refused ? outcome.change : outcome;
}

async function act(claim: Claim, action: StaffAction, work: StaffBatch): Promise<ClaimChange> {
  const { batch, note } = work;
  const { plans } = batch.ledger.context;
  switch (action.action) {
    case 'fold':
      return fold(claim, batch, note);
    case 'reenter':
      return reenter(claim, action, work);
    case 'correct': {
      // Staff have looked at the claim, so their denial and its holds end with the correction.
      const line = composed(withStaffValues(claim, action.values));
      const changed = revised(released(line), { staff: { deniedByStaff: false } });
      return batch.apply(claim, { action: 'correct', reason: action.reason, changed, note });
    }
    case 'release':
    case 'reinstate':
      return batch.apply(claim, { action: action.action, note });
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
