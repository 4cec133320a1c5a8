import { formatDollars, formatPercent } from '#kernel';
import type { Plan } from '#membership';
import type { RuleSet } from '#rules';
import type { ClaimRow } from '../entities/claim-row.entity';

/** Why the claim is not Medicaid's. Undefined for one that is. */
export function explainFunding(claim: ClaimRow, plan: Plan | undefined, rules: RuleSet): string | undefined {
  return claim.funding === 'MCD' ? undefined : `It is not Medicaid's, because ${causeOf(claim, plan, rules)}.`;
}

function causeOf(claim: ClaimRow, plan: Plan | undefined, rules: RuleSet): string {
  const { procedure, pricing, place } = claim;
  const [modifier] = claim.modifiers;
  switch (pricing?.notMedicaid) {
    case 'unknownProcedure':
      return `${procedure} was not among the procedures on that date`;
    case 'never':
      return `Medicaid never covers ${procedure}`;
    case 'modifier':
      return modifier
        ? `the first modifier, ${modifier}, is not among the Medicaid modifiers of ${procedure}`
        : `Medicaid covers ${procedure} only with one of its Medicaid modifiers, and the line has no modifier`;
  }
  const funding = rules.content.rules.funding ?? [];
  const deciding = funding.find(({ name }) => name === claim.rulesFired[0]);
  if (deciding) return `the rule ${deciding.name} gives it to the board`;
  if (!plan) return 'no plan covered the member';
  if (!pricing?.notMedicaid && plan.lineOfBusiness !== 'MCD') return `${plan.plan} is not a Medicaid plan`;
  const unmet = funding
    .filter(({ event }) => event.params.funding === 'MCD')
    .map(({ name, description }) => `${name}: ${description}`);
  return unmet.length === 0
    ? 'no rule gives claims to Medicaid'
    : `this service, at place ${place}, meets no rule that gives claims to Medicaid (${unmet.join('; ')})`;
}

/** Where the client's share came from. A provider reads it, so it gives no income and no other claim. */
export function explainClientShare({ pricing, status, board }: ClaimRow): string[] {
  if (!pricing || status === 'denied') return [];
  const { fee, monthlyCap } = pricing;
  const sources = {
    span: undefined,
    scale: `The client's sliding fee is ${formatPercent(fee?.percent ?? 0)}%, by board ${board}'s fee scale.`,
    aboveScale: `The client pays the full fee, as no band of board ${board}'s fee scale reduces it.`,
    noScale: `Board ${board} had no fee scale for the date, so there is no sliding fee.`,
  };
  const cap =
    monthlyCap &&
    `The client owes at most ${formatDollars(monthlyCap.amount)} a month${monthlyCap.reached ? ', and that is reached' : ''}.`;
  return [fee && sources[fee.source], cap].flatMap((sentence) => sentence ?? []);
}
