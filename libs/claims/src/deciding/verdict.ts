import { NO_UNITS, required, type Units } from '#kernel';
import { type Adjustment, codeForFunding, type Facts, messageOf, type Rule, type RuleSet } from '#rules';
import type { Claim } from '../claim';
import type { RuleFinding } from '../entities/claim-parts';
import type { Coverage } from './coverage';
import type { Room } from './limits';

export interface Verdict {
  /** Zero on a denial. */
  coveredUnits: Units;
  reason: string | null;
  adjustment: Adjustment | null;
  holds: string[];
  findings: RuleFinding[] | null;
  fired: readonly Rule[];
}

/** What the rules come to. The first denial gives the reason; short of one, the tightest limit does. Staff's denial stands. */
export async function check(
  { service, staff, result }: Claim,
  { ended }: Pick<Coverage, 'ended'>,
  room: Room,
  facts: Facts<'adjudication'>,
  rules: RuleSet,
): Promise<Verdict> {
  const fired = await rules.run('adjudication', facts);
  const endedVariant = facts.partlyCovered && ended ? await variantAfterCoverage(facts, rules) : undefined;
  const funding = required(facts.funding, 'a funding');
  const verdict: Verdict = {
    coveredUnits: service.units,
    reason: null,
    adjustment: null,
    holds: [],
    findings: null,
    fired,
  };
  for (const rule of fired) {
    const { event } = rule;
    const reason = event.type === 'warn' ? null : codeForFunding(event.params.reason, funding);
    (verdict.findings ??= []).push({
      rule: rule.name,
      effect: event.type,
      reason,
      message: messageOf('adjudication', rule, facts),
    });
    if (event.type === 'warn' || reason === null) continue;
    if (event.type === 'hold') {
      verdict.holds.push(reason);
      continue;
    }
    const covered = event.type === 'limit' ? room[event.params.limit] : NO_UNITS;
    if (covered >= verdict.coveredUnits) continue;
    const definition = required(rules.reasons.get(reason), `reason ${reason}`);
    const variant = event.type === 'limit' ? endedVariant : event.params.variant;
    verdict.coveredUnits = covered;
    verdict.reason = reason;
    verdict.adjustment = (variant ? definition.variants?.[variant] : undefined) ?? definition.adjustment ?? null;
  }
  return staff.deniedByStaff
    ? { ...verdict, coveredUnits: NO_UNITS, reason: result.notCoveredReason, adjustment: result.notCoveredAdjustment }
    : verdict;
}

/** The days of a stay that outlast its coverage are reported as the rules would deny a service on them. */
async function variantAfterCoverage(facts: Facts<'adjudication'>, rules: RuleSet): Promise<string | undefined> {
  const [first] = await rules.run('adjudication', { ...facts, coverage: 'after' });
  return first?.event.type === 'deny' ? first.event.params.variant : undefined;
}
