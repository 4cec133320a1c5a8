import type { FactList } from './facts/fact';
import { EVENT_STAGES, type Facts, type Stage, STAGE_FACTS, type StageEvents } from './stages';

export interface Comparison {
  fact: string;
  operator: string;
  /** A value, or `{ "fact": name }` for another fact. */
  value: unknown;
}

export type Condition = Comparison | { all: Condition[] } | { any: Condition[] } | { not: Condition };

export interface Example {
  note?: string;
  /** A fact left out does not apply. */
  facts: Record<string, string | number | boolean | readonly string[] | null>;
  fires: boolean;
}

/** A json-rules-engine rule, with what staff need to read and govern it. */
export interface Rule<S extends Stage = Stage> {
  name: string;
  description: string;
  /** The highest comes first: of several denials, it gives the claim's reason. */
  priority: number;
  /** Only the state may change it. */
  fixed?: boolean;
  /** False switches it off. */
  enabled?: boolean;
  conditions: Exclude<Condition, Comparison>;
  event: StageEvents[S];
  examples?: Example[];
}

const PLACEHOLDER = /\{(\w+)\}/g;

/** The parameters that events of several kinds share. */
export function paramsOf({ event }: Pick<Rule, 'event'>): { reason?: string; variant?: string; message?: string } {
  return (event as { params?: object }).params ?? {};
}

export function stageOf({ event }: Pick<Rule, 'event'>): Stage {
  return EVENT_STAGES[event.type];
}

/** The fact that a comparison's value stands for, if it is not a plain value. */
export function otherFactOf({ value }: Comparison): string | undefined {
  return (value as { fact?: string } | null)?.fact;
}

export function comparisonsIn(condition: Condition): Comparison[] {
  if ('all' in condition) return condition.all.flatMap(comparisonsIn);
  if ('any' in condition) return condition.any.flatMap(comparisonsIn);
  return 'not' in condition ? comparisonsIn(condition.not) : [condition];
}

function templateOf(rule: Pick<Rule, 'event' | 'description'>): string {
  return paramsOf(rule).message ?? rule.description.replace(/\.?$/, '.');
}

export function placeholdersIn(rule: Rule): string[] {
  return [...templateOf(rule).matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}

/** A rule's message with the facts filled in. */
export function messageOf<S extends Stage>(stage: S, rule: Rule<S>, facts: Facts<S>): string {
  const descriptions: FactList = STAGE_FACTS[stage];
  return templateOf(rule).replace(PLACEHOLDER, (_, name: string) => {
    const value = (facts as Example['facts'])[name] ?? 'none';
    if (Array.isArray(value)) return value.join(' ') || 'none';
    return typeof value === 'number' && descriptions[name]?.[0] === 'money' ? value.toFixed(2) : String(value);
  });
}
