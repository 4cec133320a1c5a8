import { Engine, Operator, type RuleProperties } from 'json-rules-engine';
import type { CodeSets } from './facts/fact';
import type { Rule } from './rule';

/** The operators that a rule may use. `takes` says what stands on the right. */
export const OPERATORS = {
  equal: { words: 'is', takes: 'value' },
  notEqual: { words: 'is not', takes: 'value' },
  in: { words: 'is one of', takes: 'list' },
  notIn: { words: 'is none of', takes: 'list' },
  lessThan: { words: 'is less than', takes: 'size' },
  lessThanInclusive: { words: 'is at most', takes: 'size' },
  greaterThan: { words: 'is more than', takes: 'size' },
  greaterThanInclusive: { words: 'is at least', takes: 'size' },
  contains: { words: 'include', takes: 'item' },
  doesNotContain: { words: 'do not include', takes: 'item' },
  inSet: { words: 'is in the set', takes: 'set' },
  notInSet: { words: 'is not in the set', takes: 'set' },
} as const;

export type OperatorName = keyof typeof OPERATORS;

type Size = number | string;

export type FactValues = Record<string, unknown> & { sets?: CodeSets | undefined };

interface Comparer {
  evaluate(fact: unknown, value: unknown, facts: FactValues): boolean;
}

/** The engine's operator table, which its typings leave out. */
interface WithOperators {
  operators: { get(name: string): Comparer };
}

const applies = (value: Size | null | undefined): boolean => value !== null && value !== undefined;

/** The stock comparisons of size guard only their left side, and would take a null on the right for zero. */
const SIZE_OPERATORS = [
  new Operator<Size, Size>('lessThan', (a, b) => applies(b) && a < b, applies),
  new Operator<Size, Size>('lessThanInclusive', (a, b) => applies(b) && a <= b, applies),
  new Operator<Size, Size>('greaterThan', (a, b) => applies(b) && a > b, applies),
  new Operator<Size, Size>('greaterThanInclusive', (a, b) => applies(b) && a >= b, applies),
];

/** A fact that is a list passes when any of its items does. */
const anyOf = (fact: unknown, passes: (item: unknown) => boolean): boolean =>
  Array.isArray(fact) ? fact.some(passes) : passes(fact);

const isIn = (fact: unknown, list: unknown[]): boolean =>
  Array.isArray(fact) ? fact.some((item) => list.includes(item)) : list.includes(fact);

const LIST_OPERATORS = [
  new Operator<unknown, unknown[]>('in', isIn),
  new Operator<unknown, unknown[]>('notIn', (fact, list) => !isIn(fact, list)),
];

/** On the service date. A fact that does not apply is in no set. */
function isInSet(fact: unknown, name: string, { sets, serviceDate }: FactValues): boolean {
  const date = (serviceDate as string | null) ?? undefined;
  return anyOf(fact, (code) => typeof code === 'string' && !!sets?.inSet(name.toUpperCase(), code.toUpperCase(), date));
}

function engineOf(rules: RuleProperties[], facts: FactValues): Engine {
  const engine = new Engine(rules, { allowUndefinedFacts: true });
  for (const operator of [...SIZE_OPERATORS, ...LIST_OPERATORS]) engine.addOperator(operator);
  engine.addOperator<unknown, string>('inSet', (fact, name) => isInSet(fact, name, facts));
  engine.addOperator<unknown, string>('notInSet', (fact, name) => !isInSet(fact, name, facts));
  return engine;
}

/** An operator as the engine applies it, for any facts. */
export function comparerOf(operator: string): Comparer {
  if (OPERATORS[operator as OperatorName].takes !== 'set')
    return (engineOf([], {}) as unknown as WithOperators).operators.get(operator);
  const wanted = operator === 'inSet';
  return { evaluate: (fact, name, facts) => isInSet(fact, name as string, facts) === wanted };
}

/** Each run has an engine of its own: when one run ends, an engine skips the rules of another that has just begun. */
export async function firedRuleNames(
  rules: readonly Pick<Rule, 'name' | 'conditions'>[],
  facts: FactValues,
): Promise<Set<string>> {
  const properties = rules.map(({ name, conditions }) => ({ conditions, event: { type: 'fired', params: { name } } }));
  const { events } = await engineOf(properties, facts).run({ ...facts, sets: null });
  return new Set(events.map((event) => event.params?.name as string));
}
