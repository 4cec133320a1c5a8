import { type CalendarDate, indexBy, required } from '#kernel';
import { StageEvaluator } from './stage-evaluator';
import { type AmountAdjustments, expandReasons, type Reason, type ReasonDefinition, type ReasonRole } from './reasons';
import type { Rule } from './rule';
import type { Facts, Stage } from './stages';

export interface RuleSetContent {
  rules: { [S in Stage]?: Rule<S>[] };
  reasons: ReasonDefinition[];
  amounts: AmountAdjustments;
}

/** Every rule set there has been, in memory, so that deciding a claim needs no query. */
export interface Rulebook {
  inForce(board: string, date: CalendarDate): RuleSet;
  /** The set that a stored claim names. */
  version(version: string): RuleSet;
  /** That set's local changes on this release's shipped rules. */
  renewed(version: string): RuleSet;
}

/** One version of the rules and reason codes. It never changes. */
export class RuleSet {
  readonly reasons: ReadonlyMap<string, Reason>;
  private readonly evaluators: Partial<Record<Stage, unknown>> = {};

  constructor(
    readonly version: string,
    readonly content: RuleSetContent,
  ) {
    this.reasons = indexBy(expandReasons(content.reasons), (reason) => reason.code);
  }

  /** The rules that fire, highest priority first. */
  run<S extends Stage>(stage: S, facts: Facts<S>): readonly Rule<S>[] | Promise<readonly Rule<S>[]> {
    return this.evaluator(stage).run(facts);
  }

  evaluator<S extends Stage>(stage: S): StageEvaluator<S> {
    return (this.evaluators[stage] ??= new StageEvaluator<S>(this.content.rules[stage] ?? [])) as StageEvaluator<S>;
  }

  findRule(name: string): Rule | undefined {
    return (Object.values(this.content.rules).flat() as Rule[]).find((rule) => rule.name === name);
  }

  roleOf(code: string | null): ReasonRole | undefined {
    return code === null ? undefined : this.reasons.get(code)?.role;
  }

  reasonFor(role: ReasonRole, funding: string): Reason {
    const fits = (reason: Reason) => reason.role === role && (reason.funding ?? funding) === funding;
    return required([...this.reasons.values()].find(fits), `a reason code with the role ${role}`);
  }
}
