import { ADJUDICATION_FACTS, FUNDING_FACTS, PRICING_FACTS } from './facts/claim-facts';
import { CORRECTION_FACTS, MISMATCH_FACTS, WORKLIST_FACTS } from './facts/correction-facts';
import type { CodeSets, FactsOf } from './facts/fact';
import { FINALIZATION_FACTS } from './facts/finalization-facts';

/** The points at which the product asks the rules, and the facts that it gives at each. */
export const STAGE_FACTS = {
  funding: FUNDING_FACTS,
  pricing: PRICING_FACTS,
  adjudication: ADJUDICATION_FACTS,
  correction: CORRECTION_FACTS,
  mismatch: MISMATCH_FACTS,
  worklist: WORKLIST_FACTS,
  finalization: FINALIZATION_FACTS,
};

export type Stage = keyof typeof STAGE_FACTS;

export const STAGES = Object.keys(STAGE_FACTS) as Stage[];

export const STAGE_QUESTIONS: Record<Stage, string> = {
  funding: 'Whose money pays for a claim? The first rule that fires decides; with none, the funding is NON.',
  pricing: 'Which contract prices a claim, is the price scaled, and does the member share its cost?',
  adjudication: 'What denies, limits, holds or warns? The first denial gives the claim its reason.',
  correction: 'Which changes to a decided claim are refused or left undone? The first rule that fires decides.',
  mismatch: 'Which kind of mismatch does a claim have, and what is the remedy?',
  worklist: 'Which worklists does a claim belong on?',
  finalization: 'Which claims does the weekly run leave for later?',
};

/** The sets come with the facts of each stage that has a service date. */
export type Facts<S extends Stage> = FactsOf<(typeof STAGE_FACTS)[S]> &
  (S extends 'funding' | 'pricing' | 'adjudication' ? { sets?: CodeSets } : unknown);

export const LIMIT_KINDS = [
  'coverage',
  'authorization',
  'day',
  'year',
  'discharge',
  'clientOwes',
  'otherPeriod',
  'pastLimit',
  'excludes',
  'requires',
] as const;
export const WORKLISTS = ['needsNotice', 'noticeOverdue', 'longHold', 'freedDuplicates', 'conflicts'] as const;
export const REMEDIES = ['setSecurityCode', 'refresh', 'refreshOrMark'] as const;

/** What a rule of each stage can say. In a `message`, `{fact}` stands for that fact's value. */
export interface StageEvents {
  funding: { type: 'fund'; params: { funding: 'MCD' | 'NON' } };
  pricing:
    | { type: 'useReceivingContract' | 'waiveCostSharing' | 'waiveClientShare'; params?: undefined }
    | { type: 'scalePrice'; params: { percent: number } };
  adjudication:
    | { type: 'deny' | 'hold'; params: { reason: string; variant?: string; message?: string } }
    | { type: 'limit'; params: { reason: string; limit: (typeof LIMIT_KINDS)[number]; message?: string } }
    | { type: 'warn'; params?: { message?: string } };
  /** `leave` is no error: the claim just stays as it is. */
  correction: { type: 'refuse' | 'leave'; params: { code: string; message: string } };
  mismatch: { type: 'mismatch'; params: { kind: string; remedy: (typeof REMEDIES)[number]; message: string } };
  worklist: { type: 'list'; params: { worklist: (typeof WORKLISTS)[number] } };
  finalization: { type: 'wait'; params: { message: string } };
}

export type EventType = StageEvents[Stage]['type'];

/** No two stages share a kind of event, so a rule's event says which stage it is for. */
export const EVENT_STAGES: Record<EventType, Stage> = {
  fund: 'funding',
  useReceivingContract: 'pricing',
  waiveCostSharing: 'pricing',
  waiveClientShare: 'pricing',
  scalePrice: 'pricing',
  deny: 'adjudication',
  limit: 'adjudication',
  hold: 'adjudication',
  warn: 'adjudication',
  refuse: 'correction',
  leave: 'correction',
  mismatch: 'mismatch',
  list: 'worklist',
  wait: 'finalization',
};
