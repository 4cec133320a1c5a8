import { exportFiles } from '../files/export-files';
import { ruleFilesAt } from '../files/folder';
import { SHIPPED_FOLDER, ShippedRules } from '../files/shipped-rules';
import { policyOf, rulesIn } from './policy';
import { proposeFiles } from './proposal';
import { RuleTimeline } from './timeline';

const from = '2026-11-02';
const shipped = { id: 1, digest: 'first', board: null, from: null, entries: new ShippedRules().entries };
const FRESH = new RuleTimeline(shipped, [shipped]);

const when = (fact, operator, value) => ({ all: [{ fact, operator, value }] });
const hold = (reason) => ({ type: 'hold', params: { reason } });
const deny = (reason, more = {}) => ({ type: 'deny', params: { reason, ...more } });
const rule = (more = {}) => ({
  name: 'mine',
  conditions: when('allowed', 'greaterThan', 400),
  event: hold('xxxBA'),
  ...more,
});
const reason = (more = {}) => ({ reasons: [{ code: 'LARGE', meaning: 'Large claim', ...more }] });
const shippedValue = (name) => shipped.entries.find((entry) => entry.name === name).value;

const propose = (content, board = null, timeline = FRESH) =>
  proposeFiles(timeline, { board, from }, [{ name: 'mine.json', content }]);

function proposeEdited(board, name, change) {
  const files = JSON.parse(JSON.stringify(exportFiles(FRESH.on(board, from), board)));
  change(files.find((file) => file.name === name).content);
  return proposeFiles(FRESH, { board, from }, files);
}

describe('the shipped rules', () => {
  test('pass every check, their examples included', async () => {
    const nothing = { ...shipped, entries: [] };
    const { differences } = await proposeFiles(
      new RuleTimeline(nothing, [nothing]),
      { board: null, from },
      ruleFilesAt(SHIPPED_FOLDER),
    );
    expect(differences).toHaveLength(shipped.entries.length);
  });

  test('each have examples on both sides', () => {
    const sides = ({ examples = [] }) => new Set(examples.map((example) => example.fires)).size;
    expect(rulesIn(policyOf(shipped.entries)).filter((each) => sides(each) < 2)).toEqual([]);
  });
});

describe('what loads', () => {
  test.each([
    ['one plain rule', rule()],
    ['a list of rules', [rule()]],
    ['text with a byte order mark', `\uFEFF${JSON.stringify(rule())}`],
    ['a hold with a new reason that has no 835 code', { rules: [rule({ event: hold('LARGE') })], ...reason() }],
    [
      'a denial with a new reason',
      {
        rules: [rule({ event: deny('LARGE') })],
        ...reason({ adjustment: { group: 'CO', code: '96', remark: 'N130' } }),
      },
    ],
    ['a comparison of dates', rule({ conditions: when('serviceDate', 'lessThan', '2026-07-01') })],
    ['a comparison of two facts', rule({ conditions: when('allowed', 'lessThan', { fact: 'billed' }) })],
  ])('%s', async (_, content) => {
    const { timeline } = await propose(content, '25B');
    expect(timeline.inForce('25B', from).findRule('mine')).toMatchObject({ description: 'mine', priority: 1 });
    expect(timeline.inForce('48B', from).findRule('mine')).toBeUndefined();
  });

  test('a plain rule under an inherited name keeps its place in the order', async () => {
    const { timeline } = await propose(rule({ name: 'filing-limit-medicaid', event: deny('MCDYO') }), '25B');
    expect(timeline.inForce('25B', from).findRule('filing-limit-medicaid').priority).toBe(
      shippedValue('filing-limit-medicaid').priority,
    );
  });

  test('a fixed rule that the state switches off', async () => {
    const { timeline } = await propose({ ...shippedValue('duplicate'), enabled: false });
    expect(timeline.inForce('25B', from).findRule('duplicate')).toBeUndefined();
  });

  test("a board's own 835 code for one of the state's reasons", async () => {
    const adjustment = { group: 'PI', code: '29' };
    const { timeline } = await propose({ reasons: [{ ...shippedValue('xxxYO'), adjustment }] }, '25B');
    expect(timeline.inForce('25B', from).reasons.get('NONYO').adjustment).toEqual(adjustment);
  });
});

describe('what is refused, by file and rule', () => {
  const nested = (depth) => (depth === 0 ? when('units', 'equal', 1) : { not: nested(depth - 1) });

  test.each([
    [rule({ conditions: when('alowed', 'equal', 1) }), '"alowed" is not a fact of the adjudication stage'],
    [rule({ conditions: when('constructor', 'equal', 1) }), '"constructor" is not a fact'],
    [rule({ conditions: when('daysHeld', 'equal', 1) }), '"daysHeld" is not a fact of the adjudication stage'],
    [rule({ conditions: when('allowed', 'above', 400) }), 'conditions.all[0].operator must be one of equal,'],
    [
      rule({ conditions: when('allowed', 'greaterThan', '400') }),
      'allowed takes a number of dollars without quotes, not "400"',
    ],
    [rule({ conditions: when('place', 'equal', 51) }), 'place takes text in quotes, not 51'],
    [rule({ conditions: when('funding', 'in', ['MCD', 'mcd']) }), 'funding takes one of "MCD", "NON", not "mcd"'],
    [rule({ conditions: when('place', 'in', '51') }), 'in needs a list'],
    [rule({ conditions: when('place', 'equal', ['51']) }), 'place takes text'],
    [rule({ conditions: when('place', 'greaterThan', '51') }), 'compares numbers, amounts and dates'],
    [rule({ conditions: when('serviceDate', 'lessThan', '2026-02-30') }), 'takes a date'],
    [rule({ conditions: when('allowed', 'lessThan', { fact: 'units' }) }), 'different types'],
    [rule({ conditions: when('allowed', 'lessThan', { fact: 'billed', path: '$.x' }) }), 'cannot have "path"'],
    [
      rule({ conditions: { all: [{ fact: 'units', operator: 'equal', value: 1, path: '$.x' }] } }),
      'cannot have "path"',
    ],
    [rule({ conditions: { all: [], any: [when('units', 'equal', 1)] } }), 'cannot have "all"'],
    [rule({ conditions: { any: [] } }), 'conditions.any must NOT have fewer than 1 items'],
    [rule({ onSuccess: 'process.exit()' }), 'cannot have "onSuccess"'],
    [rule({ event: { type: 'pay' } }), 'event.type must be one of'],
    [rule({ event: { type: 'hold', params: {} } }), 'event.params needs "reason"'],
    [rule({ event: hold('NOSUCH') }), 'There is no reason code NOSUCH'],
    [rule({ event: deny('xxxBA') }), 'reason xxxBA needs an "adjustment"'],
    [rule({ event: deny('BADMO', { variant: 'toString' }) }), 'has no variant "toString". It has: missing'],
    [rule({ event: deny('BADMO', { message: '{cost}' }) }), 'In the message: "cost" is not a fact'],
    [rule({ examples: [{ facts: { alowed: 1 }, fires: false }] }), 'In example 1: "alowed" is not a fact'],
    [{ stage: 'funding', rules: [rule()] }, 'belongs to the adjudication stage'],
    [[rule(), rule({ priority: 5 })], 'It also stands earlier in this file'],
  ])('%j', async (content, message) => {
    const refusal = await propose(content).catch((error) => error);
    expect(refusal).toMatchObject({
      code: 'INVALID_RULES',
      details: { problems: [{ file: 'mine.json', subject: 'rule "mine"' }] },
    });
    expect(refusal.message).toContain('mine.json, rule "mine": ');
    expect(refusal.message).toContain(message);
  });

  test.each([
    ['{\n"rules": [],\n}', 'mine.json: It is not JSON (line 3)'],
    ['null', 'mine.json: It must be object'],
    [{}, 'hold no rules'],
    [{ rules: [null] }, 'rule "number 1"'],
    [rule({ conditions: nested(50) }), 'levels deep'],
    [rule({ description: 'a\0b' }), 'cannot be printed'],
    [rule({ name: 'long-hold' }), 'A rule of the worklist stage has that name'],
    [reason({ adjustment: { group: 'CO', code: '16' } }), 'reason "LARGE": Adjustment code 16 needs a remark'],
    [reason({ adjustment: { group: 'CO', code: '16', remark: 'MA15' } }), 'needs a remark'],
    [reason({ variants: { other: { group: 'CO', code: 'A1' } } }), 'A1 needs a remark'],
    [reason({ adjustment: { group: 'CO', code: '42' } }), 'no longer in use'],
    [reason({ adjustment: { group: 'CO', code: '45' } }), 'whole charge'],
    [reason({ adjustment: { group: 'CO', code: '2~9' } }), 'must be a claim adjustment reason code'],
    [reason({ actions: ['deny'] }), 'needs an "adjustment"'],
    [reason({ code: 'MCDWC' }), 'xxxWC already stands for MCDWC'],
    [reason({ code: 'STREJ' }), 'the role "stateRejection"'],
    [{ amounts: { withhold: { group: 'CO', code: '96' } } }, 'amount "withhold": Adjustment code 96 needs a remark'],
  ])('%j', (content, message) => expect(propose(content)).rejects.toThrow(message));

  test('a new threshold under old examples, naming the example to change', async () => {
    const edit = ({ rules }) =>
      (rules.find(({ name }) => name === 'filing-limit-non-medicaid').conditions.all[1].value = 90);
    await expect(proposeEdited('25B', 'adjudication.json', edit)).rejects.toThrow(
      'adjudication.json, rule "filing-limit-non-medicaid": Example 2, {"funding":"NON","daysOld":365}, says "fires": false, but the rule fires on it.',
    );
  });

  test.each([null, '25B'])('an export of %s with a fixed rule left out', (board) => {
    const edit = (file) => (file.rules = file.rules.filter(({ name }) => name !== 'duplicate'));
    return expect(proposeEdited(board, 'adjudication.json', edit)).rejects.toThrow('rule "duplicate": It is fixed');
  });

  test("a statewide load that takes away a reason code which a board's rule gives", async () => {
    const statewide = (await propose(reason())).timeline;
    const { timeline } = await propose(rule({ event: hold('LARGE') }), '25B', statewide);
    await expect(propose({ complete: true, reasons: [] }, null, timeline)).rejects.toThrow(
      /no reason code LARGE.*board 25B/,
    );
  });
});

describe('a board cannot', () => {
  test.each([
    ['switch off a fixed rule', { ...shippedValue('duplicate'), enabled: false }, 'The state has fixed it'],
    ['unfix one', { ...shippedValue('duplicate'), fixed: false }, 'The state has fixed it'],
    ['replace one', rule({ name: 'duplicate' }), 'The state has fixed it'],
    ['fix its own', rule({ fixed: true }), 'Only the state can fix'],
    [
      "remap a fixed rule's reason",
      { reasons: [{ ...shippedValue('DUPLC'), adjustment: { group: 'PR', code: '18' } }] },
      'The state has fixed it',
    ],
    ["change a reason's meaning", { reasons: [{ ...shippedValue('xxxWD'), meaning: 'Other' }] }, "It is the state's"],
    ["change a reason's role", { reasons: [{ ...shippedValue('xxxWD'), role: 'duplicate' }] }, "It is the state's"],
    ['give its own reason a role', reason({ role: 'duplicate' }), 'Only the state gives'],
    ['remap an amount', { amounts: { copay: { group: 'CO', code: '3' } } }, 'The state has fixed it'],
  ])('%s', (_, content, message) => expect(propose(content, '25B')).rejects.toThrow(message));

  test('rank a rule of its own ahead of a fixed one', async () => {
    const leave = { type: 'leave', params: { code: 'QUIET', message: 'Left.' } };
    const rules = [
      rule({ name: 'quiet', priority: 9000, conditions: { all: [] }, event: leave }),
      rule({ name: 'place-not-material', conditions: { all: [] }, event: leave }),
      rule({ name: 'early', priority: 9000, conditions: { all: [] }, event: deny('BADDX') }),
    ];
    const ruleSet = (await propose(rules, '25B')).timeline.inForce('25B', from);
    const fired = async (stage, facts) => (await ruleSet.run(stage, facts)).map(({ name }) => name);
    expect(await fired('correction', { action: 'reverse', writesReversal: true, stateStatus: 'sent' })).toEqual([
      'at-state',
      'quiet',
      'place-not-material',
    ]);
    expect(await fired('adjudication', { resent: true })).toEqual(['sent-again', 'early']);
  });
});
