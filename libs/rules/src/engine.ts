import { Engine, Operator, type RuleProperties } from 'json-rules-engine';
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
} as const;

export type OperatorName = keyof typeof OPERATORS;

type Size = number | string;

interface Comparer {
  evaluate(fact: unknown, value: unknown): boolean;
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

function engineOf(rules: RuleProperties[]): Engine {
  const engine = new Engine(rules, { allowUndefinedFacts: true });
  for (const operator of SIZE_OPERATORS) engine.addOperator(operator);
  return engine;
}

export function comparerOf(operator: string): Comparer {
  return (engineOf([]) as unknown as WithOperators).operators.get(operator);
}

/** Each run has an engine of its own: when one run ends, an engine skips the rules of another that has just begun. */
export async function firedRuleNames(
  rules: readonly Pick<Rule, 'name' | 'conditions'>[],
  facts: Record<string, unknown>,
): Promise<Set<string>> {
  const properties = rules.map(({ name, conditions }) => ({ conditions, event: { type: 'fired', params: { name } } }));
  const { events } = await engineOf(properties).run({ ...facts });
  return new Set(events.map((event) => event.params?.name as string));
}
