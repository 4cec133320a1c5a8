import { required, type Units } from '#kernel';
import {
  type Adjustment,
  codeForFunding,
  type Facts,
  type LIMIT_KINDS,
  messageOf,
  type Rule,
  type RuleSet,
} from '#rules';
import type { Claim, Finding } from '../claim';

/** The units that each kind of limit has room for. */
export type Room = Record<(typeof LIMIT_KINDS)[number], Units>;

export interface Verdict {
  /** Zero on a denial. */
  coveredUnits: Units;
  reason: string | null;
  adjustment: Adjustment | null;
  holds: string[];
  findings: Finding[] | null;
}

/**
 * What the fired rules come to. The first denial gives the reason; short of one, the tightest limit does.
 * `endedVariant` picks the 835 code for the days of a stay that came after the coverage ended.
 */
export function readVerdict(
  claim: Claim,
  fired: readonly Rule<'adjudication'>[],
  facts: Facts<'adjudication'>,
  room: Room,
  rules: RuleSet,
  endedVariant: string | undefined,
): Verdict {
  const verdict: Verdict = { coveredUnits: claim.units, reason: null, adjustment: null, holds: [], findings: null };
  for (const rule of fired) {
    const { event } = rule;
    const reason = event.type === 'warn' ? null : codeForFunding(event.params.reason, claim.funding);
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
    const covered = event.type === 'limit' ? room[event.params.limit] : 0;
    if (covered >= verdict.coveredUnits) continue;
    const definition = required(rules.reasons.get(reason), `reason ${reason}`);
    const variant = event.type === 'limit' ? endedVariant : event.params.variant;
    verdict.coveredUnits = covered;
    verdict.reason = reason;
    verdict.adjustment = (variant ? definition.variants?.[variant] : undefined) ?? definition.adjustment ?? null;
  }
  return claim.deniedByStaff
    ? { ...verdict, coveredUnits: 0, reason: claim.notCoveredReason, adjustment: claim.notCoveredAdjustment }
    : verdict;
}

/** The days of a stay that outlast its coverage are reported as the rules would deny a service on them. */
export async function variantAfterCoverage(facts: Facts<'adjudication'>, rules: RuleSet): Promise<string | undefined> {
  const [first] = await rules.run('adjudication', { ...facts, coverage: 'after' });
  return first?.event.type === 'deny' ? first.event.params.variant : undefined;
}
