import type { Schema } from '../api/types';

/** The text of each file, by its name. */
export type Texts = Record<string, string>;

interface RuleFile {
  stage?: string;
  rules?: { name: string }[];
}

const NEW_RULE = {
  stage: 'adjudication',
  rules: [
    {
      name: 'large-claim',
      description: 'Hold a claim that allows more than $400',
      priority: 100,
      conditions: { all: [{ fact: 'allowed', operator: 'greaterThan', value: 400 }] },
      event: { type: 'hold', params: { reason: 'xxxBA', message: 'The allowed amount is large.' } },
      examples: [
        { facts: { allowed: 400 }, fires: false },
        { facts: { allowed: 400.01 }, fires: true },
      ],
    },
  ],
};

const NEW_REASON = {
  reasons: [
    {
      code: 'LOCAL',
      meaning: 'Not paid under local policy',
      actions: ['deny'],
      adjustment: { group: 'CO', code: '204' },
    },
  ],
};

const LINE = 74;

/** JSON in which whatever fits on a line stays on one. */
function laidOut(value: unknown, indent = ''): string {
  const flat = JSON.stringify(value, null, 1).replace(/\n */g, ' ');
  if (typeof value !== 'object' || value === null || indent.length + flat.length <= LINE) return flat;
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const lines = Object.entries(value).map(
    ([name, member]) => `${inner}${Array.isArray(value) ? '' : `${JSON.stringify(name)}: `}${laidOut(member, inner)}`,
  );
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`;
}

/** A file with one rule changes that rule alone. With nothing named, the editor holds the whole export. */
export function startingFiles(
  { files }: Schema<'RuleExport'>,
  start: { rule: string | null; add: string | null },
): Texts {
  if (start.add) return { [`new-${start.add}.json`]: laidOut(start.add === 'reason' ? NEW_REASON : NEW_RULE) };
  for (const { stage, rules } of files.map(({ content }): RuleFile => content)) {
    const rule = rules?.find(({ name }) => name === start.rule);
    if (rule) return { [`${rule.name}.json`]: laidOut({ stage, rules: [rule] }) };
  }
  return Object.fromEntries(
    files.filter(({ name }) => !name.endsWith('.schema.json')).map(({ name, content }) => [name, laidOut(content)]),
  );
}
