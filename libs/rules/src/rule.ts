import type { FactList } from './facts/fact';
import { type Facts, type Stage, STAGE_FACTS, type StageEvents } from './stages';

export interface Comparison {
  fact: string;
  operator: string;
  /** A value, or `{ "fact": name }` for another fact. */
  value: unknown;
}

export type Condition = Comparison | { all: Condition[] } | { any: Condition[] } | { not: Condition };

/** A json-rules-engine rule, with what staff need to read and govern it. */
export interface Rule<S extends Stage = Stage> {
  name: string;
  description: string;
  /** The highest comes first: of several denials, it gives the claim's reason. */
  priority: number;
  /** Only the state may change it. */
  fixed?: boolean;
  conditions: Exclude<Condition, Comparison>;
  event: StageEvents[S];
}

export function comparisonsIn(condition: Condition): Comparison[] {
  if ('all' in condition) return condition.all.flatMap(comparisonsIn);
  if ('any' in condition) return condition.any.flatMap(comparisonsIn);
  return 'not' in condition ? comparisonsIn(condition.not) : [condition];
}

/** A rule's message with the facts filled in. */
export function messageOf<S extends Stage>(stage: S, rule: Rule<S>, facts: Facts<S>): string {
  const { params } = rule.event as { params?: { message?: string } };
  const descriptions: FactList = STAGE_FACTS[stage];
  return (params?.message ?? `${rule.description}.`).replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = (facts as Record<string, string | number | boolean | null>)[name] ?? 'none';
    return descriptions[name]?.[0] === 'money' ? Number(value).toFixed(2) : String(value);
  });
}
