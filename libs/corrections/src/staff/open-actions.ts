import { type Claim, isFinalized } from '#claims';
import type { ReasonAction } from '#rules';
import { reasonsFor } from '../batch/guard';
import type { CorrectionRequest } from '../batch/request';
import { isStraggler } from './fold';
import type { StaffBatch } from './staff-batch';
import type { StaffAction } from './staff-action';

export interface OpenAction {
  action: StaffAction['action'] | 'notify';
  /** Empty for an action that takes no reason. */
  reasons: { code: string; meaning: string; corrects: string | null }[];
}

/** Tries each action at the desk and takes it back, so that what is offered is what the rules would allow. */
export async function openActions(claim: Claim, sitting: StaffBatch): Promise<OpenAction[]> {
  const { desk } = sitting;
  const revivable = !sitting.spokenFor(claim);
  const rules = desk.rulesFor(claim);
  const allows = async (request: CorrectionRequest): Promise<boolean> => {
    const { code } = await desk.apply(claim, request);
    desk.casework.undoTo(0);
    return code === null;
  };
  const open: OpenAction[] = [];
  const offer = async (action: OpenAction['action'], request: CorrectionRequest, applies = true): Promise<void> => {
    if (applies && (await allows(request))) open.push({ action, reasons: [] });
  };
  const offerWithReasons = async (
    action: ReasonAction,
    request: (reason: string) => CorrectionRequest,
  ): Promise<void> => {
    const reasons: OpenAction['reasons'] = [];
    for (const { code, meaning, corrects = null } of reasonsFor(action, claim.funding, rules)) {
      const alreadyHeld = action === 'hold' && claim.staffHolds?.includes(code);
      if (!alreadyHeld && (await allows(request(code)))) reasons.push({ code, meaning, corrects });
    }
    if (reasons.length > 0) open.push({ action, reasons });
  };

  await offerWithReasons('hold', (reason) => ({ action: 'hold', reason }));
  await offer('release', { action: 'release' }, claim.holdReasons.length > 0);
  if (revivable) await offerWithReasons('correct', () => ({ action: 'correct', reason: null, values: {} }));
  await offerWithReasons('deny', (reason) => ({ action: 'deny', reason }));
  await offerWithReasons('reverse', (reason) => ({ action: 'reverse', reason }));
  await offer('refresh', { action: 'refresh' });
  await offer('notify', { action: 'notify', summary: '' }, !claim.hasSplit);

  const withdrawals = open.find(({ action }) => action === (isFinalized(claim) ? 'reverse' : 'deny'))?.reasons ?? [];
  const reasons = withdrawals.filter(({ code }) => ['wrongClient', 'wrongDate'].includes(rules.roleOf(code) ?? ''));
  if (revivable && reasons.length > 0 && !claim.withdrawn) open.push({ action: 'reenter', reasons });
  if (revivable && isStraggler(claim, rules)) open.push({ action: 'fold', reasons: [] });

  const annotate: CorrectionRequest = { action: 'annotate', summary: '' };
  const plan = desk.casework.facts.plans.get(claim.plan ?? '');
  await offer('setSecurityCode', annotate, plan !== undefined && plan.securityCode !== claim.securityCode);
  await offer('markIntentional', annotate);
  await offer('payUnderPlan', { action: 'payUnderPlan', plan: claim.plan ?? '' });
  return open;
}
