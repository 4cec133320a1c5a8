import { unique } from '#kernel';
import { OPERATORS } from '../engine';
import { AMOUNT_STEPS, CORRECTED_VALUES, FUNDINGS, REASON_ACTIONS, REASON_ROLES } from '../reasons';
import { type EventType, LIMIT_KINDS, REMEDIES, STAGE_FACTS, STAGES, WORKLISTS } from '../stages';

export const SCHEMA_FILE = 'rules.schema.json';

type Properties = Record<string, object>;

const ref = (name: string) => ({ $ref: `#/definitions/${name}` });
const text = (maxLength: number, description?: string) => ({ type: 'string', minLength: 1, maxLength, description });
const flag = (description: string) => ({ type: 'boolean', description });
const list = (items: object, more: object = {}) => ({ type: 'array', items, ...more });
/** The title completes "must be" in a refusal. */
const shaped = (pattern: string, title: string) => ({ type: 'string', pattern, title });
const has = (key: string) => ({ type: 'object', required: [key] });

function object(required: Properties, optional: Properties = {}): object {
  return {
    type: 'object',
    required: Object.keys(required),
    properties: { ...required, ...optional },
    additionalProperties: false,
  };
}

const message = text(500, 'What staff and providers read. {fact} stands for the value of that fact.');
const percent = {
  type: 'number',
  minimum: 0,
  maximum: 1000,
  description: '85 pays 85% of the rate. Two decimals count.',
};
const reason = ref('reasonCode');
const refusalCode = shaped('^[A-Z][A-Z0-9_]{0,39}$', 'capitals, digits and underscores, such as "TOO_LATE"');

export const EVENT_PARAMS: Record<EventType, [required: Properties, optional?: Properties]> = {
  fund: [{ funding: { enum: FUNDINGS } }, { message }],
  useReceivingContract: [{}, { message }],
  waiveCostSharing: [{}, { message }],
  waiveClientShare: [{}, { message }],
  scalePrice: [{ percent }, { message }],
  deny: [{ reason }, { variant: text(40), message }],
  limit: [{ reason, limit: { enum: LIMIT_KINDS } }, { message }],
  hold: [{ reason }, { message }],
  warn: [{}, { message }],
  refuse: [{ code: refusalCode, message }],
  leave: [{ code: refusalCode, message }],
  mismatch: [{ kind: text(40), remedy: { enum: REMEDIES }, message }],
  list: [{ worklist: { enum: WORKLISTS } }, { message }],
  wait: [{ message }],
};

const event = {
  ...object({ type: { enum: Object.keys(EVENT_PARAMS) } }, { params: { type: 'object' } }),
  allOf: Object.entries(EVENT_PARAMS).map(([type, [required, optional]]) => ({
    if: { required: ['type'], properties: { type: { const: type } } },
    then: {
      required: Object.keys(required).length > 0 ? ['params'] : [],
      properties: { params: object(required, optional) },
    },
  })),
};

/** json-rules-engine allows these on any condition. They change no outcome. */
const labels = { name: text(100), priority: { type: 'integer', minimum: 1 } };

// The engine takes an empty `any` for true, which no reader would expect.
const group = {
  if: has('any'),
  then: object({ any: list(ref('condition'), { minItems: 1 }) }, labels),
  else: {
    if: has('not'),
    then: object({ not: ref('condition') }, labels),
    else: object({ all: list(ref('condition')) }, labels),
  },
};

const comparison = object(
  {
    fact: ref('fact'),
    operator: { enum: Object.keys(OPERATORS) },
    value: {
      description:
        'A value, a list for in and notIn, a set\'s name for inSet and notInSet, or {"fact": name}. Amounts are in dollars.',
      if: { type: 'object' },
      then: object({ fact: ref('fact') }),
    },
  },
  labels,
);

const rule = object(
  {
    name: text(100, 'A rule replaces the inherited rule of the same name.'),
    conditions: ref('group'),
    event: ref('event'),
  },
  {
    description: text(300),
    priority: { type: 'integer', minimum: 0, maximum: 1_000_000, description: 'The highest comes first.' },
    fixed: flag('Only the state may change the rule.'),
    enabled: flag('False switches the rule off.'),
    examples: list(
      object({ facts: { type: 'object' }, fires: flag('Whether the rule fires on these facts.') }, { note: text(300) }),
      { maxItems: 100 },
    ),
  },
);

const adjustment = object(
  {
    group: { enum: ['CO', 'PR', 'OA', 'PI'] },
    code: shaped(
      '^([1-9][0-9]{0,2}|[ABP][1-9][0-9]?|A0)$',
      'a claim adjustment reason code in quotes, such as "29" or "B7"',
    ),
  },
  { remark: shaped('^(M|MA|N)[0-9]{1,3}$', 'a remark code, such as "N130" or "M76"') },
);

const reasonDefinition = object(
  { code: reason, meaning: text(200) },
  {
    actions: list({ enum: REASON_ACTIONS }, { uniqueItems: true, description: 'What staff may give it for.' }),
    corrects: { enum: CORRECTED_VALUES },
    role: { enum: REASON_ROLES },
    adjustment: ref('adjustment'),
    variants: { type: 'object', additionalProperties: ref('adjustment') },
  },
);

/** The JSON Schema of a rules file. */
export const RULE_FILE_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Claimboard rules',
  ...object(
    {},
    {
      $schema: { type: 'string' },
      stage: { enum: STAGES },
      version: text(40, 'The version that the file was exported from.'),
      shipped: text(64, 'A digest of the rules that came with the release that exported the file.'),
      board: text(48, 'The board that the file was exported for.'),
      complete: flag('The file holds all the rules of its stage, or all the reason codes: one left out is taken away.'),
      rules: list(ref('rule'), { maxItems: 1000 }),
      reasons: list(ref('reason'), { maxItems: 1000 }),
      amounts: object({}, Object.fromEntries(Object.keys(AMOUNT_STEPS).map((step) => [step, ref('adjustment')]))),
    },
  ),
  definitions: {
    rule,
    group,
    condition: { if: { anyOf: ['all', 'any', 'not'].map(has) }, then: ref('group'), else: comparison },
    // Any text passes here, so that a wrong fact is refused with the list for its stage. Editors offer the examples.
    fact: { type: 'string', examples: unique(STAGES.flatMap((stage) => Object.keys(STAGE_FACTS[stage]))) },
    event,
    reason: reasonDefinition,
    reasonCode: shaped(
      '^(xxx)?[A-Z0-9][A-Z0-9_-]{0,19}$',
      'up to 20 capitals and digits, after xxx if it has an MCD and a NON form',
    ),
    adjustment,
  },
};
