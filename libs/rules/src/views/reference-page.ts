import type { ShippedRules } from '../files/shipped-rules';
import { AMOUNT_STEPS, type AmountRuleName } from '../reasons';
import { stageOf } from '../rule';
import { amountsIn, policyOf, reasonsIn, rulesIn } from '../versions/policy';
import { type EventView, ruleVocabulary } from './vocabulary';
import { adjustmentInWords, mappingInWords, ruleInWords } from './words';

const TAKES = {
  value: 'A value of the same type, `null`, or `{"fact": name}`',
  list: 'A list of values',
  size: 'A number, an amount in dollars, a date, or `{"fact": name}`',
  item: 'One code, for a fact that is a list',
  set: 'The name of a code set',
};

const code = (text: string): string => `\`${text}\``;

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function paramsInWords({ params }: EventView): string {
  return params
    .map(
      ({ name, required, values }) => code(name) + (values ? ` (${values.join(', ')})` : required ? '' : ' (optional)'),
    )
    .join(', ');
}

/** The manual's list of facts, rules and reason codes, in Markdown. */
export function referencePage(shipped: ShippedRules): string {
  const policy = policyOf(shipped.entries);
  const { stages, operators } = ruleVocabulary();
  const stageSections = stages.flatMap(({ stage, question, facts, events }) => [
    `## The ${stage} stage`,
    question,
    table(
      ['Rule', 'Priority', 'Fixed', 'Says'],
      rulesIn(policy)
        .filter((rule) => stageOf(rule) === stage)
        .map((rule) => [code(rule.name), String(rule.priority), rule.fixed ? 'yes' : '', ruleInWords(rule)]),
    ),
    table(
      ['Event', 'Parameters'],
      events.map((event) => [code(event.type), paramsInWords(event)]),
    ),
    table(
      ['Fact', 'Type', 'Meaning'],
      facts.map(({ name, type, values, meaning }) => [code(name), values?.join(', ') ?? type, meaning]),
    ),
  ]);
  const reasons = reasonsIn(policy).map((reason) => [
    code(reason.code),
    reason.meaning,
    reason.actions?.join(', ') ?? '',
    mappingInWords(reason),
  ]);
  const amounts = Object.entries(amountsIn(policy)).map(([step, adjustment]) => [
    code(step),
    AMOUNT_STEPS[step as AmountRuleName],
    adjustmentInWords(adjustment),
  ]);
  return `${[
    '# Facts, rules and reason codes',
    'The rules as they are shipped, and all that a rule can be made of. [Rules](rules.md) shows how to change them. `npm run docs:rules` generates this page from the source.',
    ...stageSections,
    '## Operators',
    table(
      ['Operator', 'Reads', 'Takes'],
      operators.map(({ name, words, takes }) => [code(name), words, TAKES[takes]]),
    ),
    '## Reason codes',
    'A code that starts with `xxx` stands for its `MCD` and `NON` forms. A rule picks a variant by its name.',
    table(['Code', 'Meaning', 'Staff may', 'On the 835'], reasons),
    '## Amounts with no reason code',
    table(['Name', 'Amount', 'On the 835'], amounts),
  ].join('\n\n')}\n`;
}
