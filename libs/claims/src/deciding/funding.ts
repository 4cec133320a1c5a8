import type { Funding, Procedure } from '#contracts';
import { type CalendarDate, covers } from '#kernel';
import { type Enrollment, type Plan, type Span, spanOn } from '#membership';
import type { Facts, Rule, RuleSet } from '#rules';
import type { Claim } from '../claim';
import type { NotMedicaid } from '../pricing';
import type { DecisionContext } from './decision-context';
import { serviceDays } from './service-days';

export interface Funded {
  funding: Funding;
  medef: string | null;
  /** The funding's letter and the procedure's system, such as `MMH`. */
  ledgerReference: string;
  /** Null unless the plan is Medicaid's and the claim is not. */
  notMedicaid: NotMedicaid | null;
  fired: readonly Rule[];
}

type System = 'MH' | 'AD';

const SUBSTANCE_USE = /^F1\d/;

/** A procedure that serves both systems is addiction's when the line points at a diagnosis of substance use. */
export function systemOf({ system }: Procedure, diagnoses: readonly string[]): System {
  if (system !== 'ANY') return system;
  return diagnoses.some((code) => SUBSTANCE_USE.test(code)) ? 'AD' : 'MH';
}

/** The system that a claim was booked under. */
export function systemOfLedger(ledgerReference: string): System {
  return ledgerReference.endsWith('AD') ? 'AD' : 'MH';
}

export function medicaidCovers({ medicaid, medicaidModifiers }: Procedure, modifier: string | null): boolean {
  return medicaid === 'listed' ? modifier !== null && medicaidModifiers.includes(modifier) : medicaid === 'always';
}

/** Whose money pays. No rule gives Medicaid a procedure that it never covers. */
export async function fund(facts: Facts<'funding'>, procedure: Procedure | undefined, rules: RuleSet): Promise<Funded> {
  const fired = await rules.run('funding', facts);
  const funding = procedure?.medicaid === 'never' ? 'NON' : (fired[0]?.event.params.funding ?? 'NON');
  return {
    funding,
    medef: (funding === 'MCD' ? procedure?.medicaidMedef : procedure?.nonMedicaidMedef) ?? null,
    ledgerReference: facts.system ? funding.charAt(0) + facts.system : 'DEF',
    notMedicaid: funding === 'NON' && facts.lineOfBusiness === 'MCD' ? whyNotMedicaid(facts, procedure, fired) : null,
    fired,
  };
}

function whyNotMedicaid(
  facts: Facts<'funding'>,
  procedure: Procedure | undefined,
  fired: readonly Rule[],
): NotMedicaid {
  if (!procedure) return 'unknownProcedure';
  if (procedure.medicaid === 'never') return 'never';
  return fired.length === 0 && !facts.medicaidModifier ? 'modifier' : 'rules';
}

/** The days that the state has paid for, and that the member's spans no longer give to Medicaid. */
export function daysKeptOnMedicaid(
  { service, result, handling }: Claim,
  member: Enrollment | undefined,
  plans: ReadonlyMap<string, Plan>,
): CalendarDate[] {
  const isMedicaid = (plan: string | null | undefined) => plans.get(plan ?? '')?.lineOfBusiness === 'MCD';
  if (handling.statePayment === null || !member || !isMedicaid(result.plan)) return [];
  // 0.1.0 kept a stay whole where coverage began or ended within it.
  const [from, to] = [result.paidDays?.[0]?.date ?? service.serviceDate, result.coverageEnded];
  return serviceDays(service)
    .map(({ date }) => date)
    .filter((date) => covers({ from, to }, date) && !isMedicaid(spanOn(member, date)?.plan));
}

/**
 * The member, with those days still under the span that the claim was paid on. This is no rule, since a claim is
 * decided again by the rule set that first decided it.
 */
export function keepingMedicaid(claim: Claim, member: Enrollment, { plans, paidSpans }: DecisionContext): Enrollment {
  const paid = paidSpans?.get(claim.result.spanId);
  const days = paid ? daysKeptOnMedicaid(claim, member, plans) : [];
  if (!paid || days.length === 0) return member;
  const kept = days.map((day): Span => ({ ...paid, plan: claim.result.plan ?? paid.plan, from: day, to: day }));
  return { ...member, spans: [...kept, ...member.spans] };
}
