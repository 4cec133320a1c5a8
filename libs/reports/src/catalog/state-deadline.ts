import type { RuleSet } from '#rules';

/** The most days from a service to its claim reaching the state, as the rule behind `TOO_OLD_FOR_STATE` has it. */
export function daysAllowedByState(rules: RuleSet): number | null {
  for (const { conditions } of rules.content.rules.correction ?? []) {
    for (const condition of 'all' in conditions ? conditions.all : []) {
      if (!('fact' in condition) || condition.fact !== 'daysOldAtState' || typeof condition.value !== 'number')
        continue;
      return condition.operator === 'greaterThanInclusive' ? condition.value - 1 : condition.value;
    }
  }
  return null;
}
