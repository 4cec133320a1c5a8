import { type OperatorName, OPERATORS } from '../engine';
import type { FactList } from '../facts/fact';
import type { Adjustment, ReasonDefinition } from '../reasons';
import { type Comparison, type Condition, otherFactOf, type Rule, stageOf } from '../rule';
import { type Stage, STAGE_FACTS } from '../stages';

const ON_DATES: Record<string, string> = {
  lessThan: 'is before',
  lessThanInclusive: 'is on or before',
  greaterThan: 'is after',
  greaterThanInclusive: 'is on or after',
};

const ON_LISTS: Record<string, string> = {
  in: 'include one of',
  notIn: 'include none of',
  inSet: 'include one in the set',
  notInSet: 'include none in the set',
};

const spelledOut = (name: string): string => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function comparisonInWords(stage: Stage, comparison: Comparison): string {
  const { fact, operator, value } = comparison;
  const facts: FactList = STAGE_FACTS[stage];
  const [type, meaning = fact] = facts[fact] ?? [];
  if (operator === 'equal' && typeof value === 'boolean') {
    return `${value ? '' : 'it is not so that '}${meaning.charAt(0).toLowerCase()}${meaning.slice(1)}`;
  }
  const shown = (item: unknown) =>
    type === 'money' && typeof item === 'number' ? `$${item.toFixed(2)}` : String((item as string | null) ?? 'absent');
  const other = otherFactOf(comparison);
  const verb =
    (type === 'date' ? ON_DATES : type === 'list' ? ON_LISTS : {})[operator] ??
    OPERATORS[operator as OperatorName].words;
  return `${spelledOut(fact)} ${verb} ${other ? spelledOut(other) : [value].flat().map(shown).join(', ')}`;
}

export function conditionInWords(stage: Stage, condition: Condition, nested = false): string {
  if ('not' in condition) return `not (${conditionInWords(stage, condition.not)})`;
  if ('fact' in condition) return comparisonInWords(stage, condition);
  const [parts, joint] = 'all' in condition ? [condition.all, '; and '] : [condition.any, '; or '];
  const words = parts.map((part) => conditionInWords(stage, part, true)).join(joint) || 'anything is decided';
  return nested && parts.length > 1 ? `(${words})` : words;
}

function effectInWords({ event }: Rule): string {
  switch (event.type) {
    case 'fund':
      return `fund it as ${event.params.funding}`;
    case 'useReceivingContract':
      return "price it on the receiving board's contract";
    case 'waiveCostSharing':
      return 'take no deductible, copay or withhold';
    case 'waiveClientShare':
      return 'take no deductible, copay or sliding fee';
    case 'scalePrice':
      return `pay ${event.params.percent}% of the rate`;
    case 'deny':
    case 'hold':
      return `${event.type} with ${event.params.reason}${event.params.variant ? ` (${event.params.variant})` : ''}`;
    case 'limit':
      return event.params.limit === 'clientOwes'
        ? `cover only what the client still owes, with ${event.params.reason}`
        : `cover only the units within the ${event.params.limit} limit, with ${event.params.reason}`;
    case 'warn':
      return 'warn';
    case 'refuse':
      return `refuse with ${event.params.code}`;
    case 'leave':
      return `leave the claim as it is (${event.params.code})`;
    case 'mismatch':
      return `list a mismatch of ${spelledOut(event.params.kind)}, with the remedy "${spelledOut(event.params.remedy)}"`;
    case 'list':
      return `put it on the worklist "${spelledOut(event.params.worklist)}"`;
    case 'wait':
      return 'leave it for a later weekly run';
  }
}

export function ruleInWords(rule: Rule): string {
  return `When ${conditionInWords(stageOf(rule), rule.conditions)}: ${effectInWords(rule)}.`;
}

export function adjustmentInWords({ group, code, remark }: Adjustment): string {
  return `${group}-${code}${remark ? ` + ${remark}` : ''}`;
}

/** Empty for a reason that never reaches an 835. */
export function mappingInWords({
  adjustment,
  variants = {},
}: Pick<ReasonDefinition, 'adjustment' | 'variants'>): string {
  const others = Object.entries(variants).map(([name, variant]) => `${name}: ${adjustmentInWords(variant)}`);
  return [...(adjustment ? [adjustmentInWords(adjustment)] : []), ...others].join('; ');
}
