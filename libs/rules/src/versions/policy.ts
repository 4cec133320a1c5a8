import { isDeepStrictEqual } from 'node:util';
import { groupBy, indexBy } from '#kernel';
import { type Adjustment, type AmountAdjustments, codeForAnyFunding, type ReasonDefinition } from '../reasons';
import { paramsOf, type Rule, stageOf } from '../rule';
import type { RuleSetContent } from '../rule-set';

/** The unit of change: a layer replaces an entry whole, by kind and name. */
export type PolicyEntry =
  | { kind: 'rule'; name: string; value: Rule }
  | { kind: 'reason'; name: string; value: ReasonDefinition }
  | { kind: 'amount'; name: string; value: Adjustment };

/** Entries by `keyOf`, as people wrote them: with examples, and with the rules that are switched off. */
export type Policy = ReadonlyMap<string, PolicyEntry>;

export const keyOf = ({ kind, name }: Pick<PolicyEntry, 'kind' | 'name'>): string => `${kind} ${name}`;

export const policyOf = (...layers: (readonly PolicyEntry[])[]): Map<string, PolicyEntry> =>
  indexBy(layers.flat(), keyOf);

export const sameEntry = (a: PolicyEntry | undefined, b: PolicyEntry | undefined): boolean => isDeepStrictEqual(a, b);

export const isOn = (rule: Rule): boolean => rule.enabled !== false;

export function rulesIn(policy: Policy): Rule[] {
  return [...policy.values()].flatMap((entry) => (entry.kind === 'rule' ? [entry.value] : []));
}

export function reasonsIn(policy: Policy): ReasonDefinition[] {
  return [...policy.values()].flatMap((entry) => (entry.kind === 'reason' ? [entry.value] : []));
}

export function amountsIn(policy: Policy): AmountAdjustments {
  const steps = [...policy.values()].filter((entry) => entry.kind === 'amount');
  return Object.fromEntries(steps.map(({ name, value }) => [name, value])) as AmountAdjustments;
}

/** A board may not touch a fixed rule, the reason code that one gives, or the adjustments of the amounts. */
export function isFixed(entry: PolicyEntry, statewide: Policy): boolean {
  if (entry.kind === 'amount') return true;
  if (entry.kind === 'rule') return entry.value.fixed === true;
  const gives = (rule: Rule) => codeForAnyFunding(paramsOf(rule).reason ?? '') === codeForAnyFunding(entry.name);
  return rulesIn(statewide).some((rule) => rule.fixed && gives(rule));
}

/** Of one of the state's reason codes, a board can change only how the 835 reports it. */
export function remapped(state: ReasonDefinition, board: ReasonDefinition): ReasonDefinition {
  const { adjustment, variants } = board;
  return {
    ...state,
    ...(adjustment && { adjustment }),
    ...(variants && { variants: { ...state.variants, ...variants } }),
  };
}

/** What the state has fixed since the board changed it stands, and the board's change comes back if it is freed. */
export function withBoardChanges(statewide: Policy, changes: readonly PolicyEntry[]): Policy {
  const policy = new Map(statewide);
  for (const change of changes) {
    const state = statewide.get(keyOf(change));
    if (state && isFixed(state, statewide)) continue;
    const isRemapping = state?.kind === 'reason' && change.kind === 'reason';
    policy.set(keyOf(change), isRemapping ? { ...state, value: remapped(state.value, change.value) } : change);
  }
  return policy;
}

/**
 * The first rule that fires often settles the outcome, so a board's rule never passes a fixed one,
 * unless the state's rule of that name and effect already stood above it.
 */
function rankOf(rule: Rule, statewide: Policy): number {
  const state = statewide.get(keyOf({ kind: 'rule', name: rule.name }))?.value as Rule | undefined;
  if (state === rule) return rule.priority;
  const granted = state?.event.type === rule.event.type ? state.priority : -Infinity;
  const above = rulesIn(statewide).filter(
    (other) => other.fixed && isOn(other) && stageOf(other) === stageOf(rule) && other.priority > granted,
  );
  const ceiling = Math.min(...above.map((other) => other.priority));
  // Priorities are whole numbers, so the fraction keeps such rules in their own order just under the ceiling.
  return rule.priority < ceiling ? rule.priority : ceiling - 1 / (rule.priority + 2);
}

/** What decides claims. */
export function contentOf(policy: Policy, statewide: Policy): RuleSetContent {
  const running = rulesIn(policy)
    .filter(isOn)
    .map((rule) => ({ ...rule, priority: rankOf(rule, statewide) }));
  return {
    rules: Object.fromEntries(groupBy(running, stageOf)),
    reasons: reasonsIn(policy),
    amounts: amountsIn(policy),
  };
}
