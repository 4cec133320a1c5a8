import { isDeepStrictEqual } from 'node:util';
import { required, unique } from '#kernel';
import { type PolicyEntry, isOn, type Policy, sameEntry } from '../versions/policy';
import { adjustmentInWords, mappingInWords, ruleInWords } from './words';

export interface RuleDifference {
  kind: 'rule' | 'reason' | 'amount';
  name: string;
  change: 'added' | 'removed' | 'changed' | 'switched off' | 'switched on';
  /** The members of its JSON that differ, when it is in both versions. */
  fields: string[];
  /** In plain words. */
  before: string | null;
  after: string | null;
}

export function differencesBetween(older: Policy, newer: Policy): RuleDifference[] {
  return unique([...older.keys(), ...newer.keys()]).flatMap((key) => {
    const [before, after] = [older.get(key), newer.get(key)];
    if (sameEntry(before, after)) return [];
    const { kind, name } = required(after ?? before, 'an entry');
    const fields = before && after ? differingFields({ ...before.value }, { ...after.value }) : [];
    return [{ kind, name, change: changeOf(before, after), fields, before: inWords(before), after: inWords(after) }];
  });
}

function changeOf(before: PolicyEntry | undefined, after: PolicyEntry | undefined): RuleDifference['change'] {
  if (!before) return 'added';
  if (!after) return 'removed';
  if (before.kind !== 'rule' || after.kind !== 'rule' || isOn(before.value) === isOn(after.value)) return 'changed';
  return isOn(after.value) ? 'switched on' : 'switched off';
}

function differingFields(a: Record<string, unknown>, b: Record<string, unknown>): string[] {
  return Object.keys({ ...a, ...b }).filter((field) => !isDeepStrictEqual(a[field], b[field]));
}

function inWords(entry: PolicyEntry | undefined): string | null {
  if (!entry) return null;
  if (entry.kind === 'rule') return isOn(entry.value) ? ruleInWords(entry.value) : 'Switched off.';
  if (entry.kind === 'amount') return adjustmentInWords(entry.value);
  return [entry.value.meaning, mappingInWords(entry.value)].filter(Boolean).join(': ');
}
