import type { Facts, Rule, RuleSet } from '#rules';

export const CONFLICT_RULES = ['excluded-by-conflict', 'primary-missing'];
export const HOLDING_RULES = ['hold-past-daily-limit', 'hold-past-yearly-limit', 'hold-past-other-limit'];

/** The shipped rules that only carry out what a row of limits or conflicts says. */
const BINDING = [...CONFLICT_RULES, ...HOLDING_RULES, 'other-limit', 'authorize-past-limit'];

/** A row binds every claim. So where the claim's rule set is older than such a rule, it borrows today's. */
export async function withBindingRules(
  fired: readonly Rule<'adjudication'>[],
  facts: Facts<'adjudication'>,
  rules: RuleSet,
  today: RuleSet,
): Promise<readonly Rule<'adjudication'>[]> {
  const later = (await today.run('adjudication', facts)).filter(
    ({ name }) => BINDING.includes(name) && !rules.findRule(name),
  );
  return [...fired, ...later].sort((a, b) => b.priority - a.priority);
}
