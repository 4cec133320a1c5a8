import { type Cents, NO_CENTS, NO_UNITS, required, type Units } from '#kernel';
import { type Adjustment, codeForFunding, type Facts, messageOf, type Rule, type RuleSet } from '#rules';
import type { Claim } from '../claim';
import type { PaidDay, RuleFinding } from '../entities/claim-parts';
import { HOLDING_RULES, withBindingRules } from './binding-rules';
import type { Coverage } from './coverage';
import type { Cause, UnitLimit } from './limit-kinds';
import { type Room, unitsOn } from './limits';

export interface Verdict {
  /** Zero on a denial. */
  coveredUnits: Units;
  /** Null where the claim is denied, or is paid whole and draws on no authorization. */
  paid: PaidDay[] | null;
  /** What limits in dollars leave unpaid of the covered units. */
  shortfall: Cents;
  reason: string | null;
  adjustment: Adjustment | null;
  /** Given where the claim may pay no more than the client still owes. */
  cap: Pick<Verdict, 'reason' | 'adjustment'> | null;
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
  rulesOfToday: () => RuleSet = () => rules,
): Promise<Verdict> {
  let fired = await rules.run('adjudication', facts);
  const today = room.causes ? rulesOfToday() : rules;
  if (today !== rules) fired = await withBindingRules(fired, facts, rules, today);
  const endedVariant = facts.partlyCovered && ended ? await variantAfterCoverage(facts, rules) : undefined;
  const funding = required(facts.funding, 'a funding');
  const verdict: Verdict = {
    coveredUnits: service.units,
    paid: null,
    shortfall: NO_CENTS,
    reason: null,
    adjustment: null,
    cap: null,
    holds: [],
    findings: null,
    fired,
  };
  const limits: UnitLimit[] = [];
  for (const rule of fired) {
    const { event } = rule;
    const reason = event.type === 'warn' ? null : codeForFunding(event.params.reason, funding);
    const message = messageOf('adjudication', rule, facts);
    const finding: RuleFinding = { rule: rule.name, effect: event.type, reason, message };
    const cause = room.causes && causeOf(rule, room.causes);
    if (cause) finding.message += ` ${cause.words}`;
    if (cause?.otherClaim) finding.otherClaim = cause.otherClaim;
    (verdict.findings ??= []).push(finding);
    if (event.type === 'warn' || reason === null) continue;
    if (event.type === 'hold') {
      verdict.holds.push(reason);
      continue;
    }
    const definition = required(rules.reasons.get(reason) ?? today.reasons.get(reason), `reason ${reason}`);
    const variant = event.type === 'limit' ? endedVariant : event.params.variant;
    const adjustment = (variant ? definition.variants?.[variant] : undefined) ?? definition.adjustment ?? null;
    const limit = event.type === 'limit' ? event.params.limit : null;
    if (limit === 'clientOwes') {
      verdict.cap ??= { reason, adjustment };
      continue;
    }
    if (limit !== null) limits.push(limit);
    const coveredUnits = limit === null ? NO_UNITS : room[limit];
    if (coveredUnits < verdict.coveredUnits) Object.assign(verdict, { coveredUnits, reason, adjustment });
  }
  if (staff.deniedByStaff)
    return {
      ...verdict,
      coveredUnits: NO_UNITS,
      reason: result.notCoveredReason,
      adjustment: result.notCoveredAdjustment,
    };
  if (verdict.coveredUnits === 0 || (verdict.reason === null && room.authorizationNumber === null)) return verdict;
  // Limits that each leave some days may leave fewer together.
  const { paid, shortfall } = room.within(limits);
  return { ...verdict, paid, shortfall, coveredUnits: verdict.reason === null ? service.units : unitsOn(paid) };
}

function causeOf({ name, event }: Rule<'adjudication'>, causes: NonNullable<Room['causes']>): Cause | undefined {
  if (event.type === 'limit') return event.params.limit === 'clientOwes' ? undefined : causes[event.params.limit];
  return HOLDING_RULES.includes(name) ? causes.hold : undefined;
}

/** The days of a stay that outlast its coverage are reported as the rules would deny a service on them. */
async function variantAfterCoverage(facts: Facts<'adjudication'>, rules: RuleSet): Promise<string | undefined> {
  const [first] = await rules.run('adjudication', { ...facts, coverage: 'after' });
  return first?.event.type === 'deny' ? first.event.params.variant : undefined;
}
