import type { Adjustment, ReasonAction } from '../reasons';
import { paramsOf, stageOf } from '../rule';
import { type Stage, STAGES } from '../stages';
import { isOn, rulesIn } from '../versions/policy';
import type { RuleSource, RuleSetVersion } from '../versions/version';
import { ruleInWords } from './words';

export interface RuleView {
  name: string;
  stage: Stage;
  description: string;
  /** The condition and the effect in plain words. */
  words: string;
  message: string | null;
  priority: number;
  fixed: boolean;
  enabled: boolean;
  source: RuleSource;
}

export interface ReasonView {
  code: string;
  meaning: string;
  /** The only funding that it fits, if there is one. */
  funding: 'MCD' | 'NON' | null;
  /** What staff may give it for. */
  actions: ReasonAction[];
  /** The value that a correction with this reason must change. */
  corrects: string | null;
  adjustment: Adjustment | null;
  variants: Record<string, Adjustment>;
}

export interface RuleSetView {
  version: string;
  /** The board whose changes are in it, if any are. */
  board: string | null;
  rules: RuleView[];
  reasons: ReasonView[];
}

export function reasonViews({ ruleSet }: RuleSetVersion): ReasonView[] {
  return [...ruleSet.reasons.values()].map(
    ({ code, meaning, funding, actions = [], corrects, adjustment, variants = {} }) => {
      return { code, meaning, funding, actions, corrects: corrects ?? null, adjustment: adjustment ?? null, variants };
    },
  );
}

/** By stage, and within it in the order that counts. */
export function ruleSetView(version: RuleSetVersion): RuleSetView {
  const rank = ({ name, priority }: RuleView) => version.ruleSet.findRule(name)?.priority ?? priority;
  const rules = rulesIn(version.policy).map((rule) => ({
    name: rule.name,
    stage: stageOf(rule),
    description: rule.description,
    words: ruleInWords(rule),
    message: paramsOf(rule).message ?? null,
    priority: rule.priority,
    fixed: rule.fixed ?? false,
    enabled: isOn(rule),
    source: version.sourceOf({ kind: 'rule', name: rule.name }),
  }));
  rules.sort((a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage) || rank(b) - rank(a));
  return { version: version.name, board: version.board?.board ?? null, rules, reasons: reasonViews(version) };
}
