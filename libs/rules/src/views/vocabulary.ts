import { OPERATORS } from '../engine';
import type { FactList } from '../facts/fact';
import { EVENT_PARAMS } from '../files/schema';
import { EVENT_STAGES, type EventType, type Stage, STAGE_FACTS, STAGE_QUESTIONS, STAGES } from '../stages';

export interface FactView {
  name: string;
  type: 'text' | 'date' | 'flag' | 'number' | 'money' | 'choice' | 'list';
  /** The only values that a choice can have. */
  values: string[] | null;
  meaning: string;
}

export interface EventView {
  type: string;
  params: { name: string; required: boolean; values: string[] | null }[];
}

/** All that a rule can be made of. */
export interface RuleVocabulary {
  stages: { stage: Stage; question: string; facts: FactView[]; events: EventView[] }[];
  operators: { name: string; words: string; takes: 'value' | 'list' | 'size' | 'item' | 'set' }[];
}

function factViews(facts: FactList): FactView[] {
  return Object.entries(facts).map(([name, [type, meaning]]) =>
    typeof type === 'string'
      ? { name, type, values: null, meaning }
      : { name, type: 'choice', values: [...type], meaning },
  );
}

function eventView(type: EventType): EventView {
  const [required, optional] = EVENT_PARAMS[type];
  const params = Object.entries<{ enum?: string[] }>({ ...required, ...optional });
  return {
    type,
    params: params.map(([name, schema]) => ({ name, required: name in required, values: schema.enum ?? null })),
  };
}

export function ruleVocabulary(): RuleVocabulary {
  const events = Object.keys(EVENT_STAGES) as EventType[];
  return {
    stages: STAGES.map((stage) => ({
      stage,
      question: STAGE_QUESTIONS[stage],
      facts: factViews(STAGE_FACTS[stage]),
      events: events.filter((type) => EVENT_STAGES[type] === stage).map(eventView),
    })),
    operators: Object.entries(OPERATORS).map(([name, operator]) => ({ name, ...operator })),
  };
}
