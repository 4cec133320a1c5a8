import fc from 'fast-check';
import { Engine } from 'json-rules-engine';
import { OPERATORS } from './engine';
import { ShippedRules } from './files/shipped-rules';
import { StageEvaluator } from './stage-evaluator';
import { comparisonsIn, messageOf, stageOf } from './rule';
import { STAGE_FACTS, STAGES } from './stages';
import { policyOf, rulesIn } from './versions/policy';

const SEED = 20261102;
const SHIPPED = rulesIn(policyOf(new ShippedRules().entries));
const names = (rules) => rules.map((rule) => rule.name);
const ruleOf = (name, conditions, priority = 1) => ({
  name,
  description: name,
  priority,
  conditions,
  event: { type: 'warn' },
});

async function expectAgreement(judge, cases) {
  for (const facts of cases) expect(names(await judge.run(facts))).toEqual(names(await judge.runPlainly(facts)));
}

/** Values on and beside every threshold that the rules hold. */
function factsAround(stage, rules) {
  const comparisons = rules.flatMap((rule) => comparisonsIn(rule.conditions));
  const valuesOf = (name, type) => {
    if (type === 'list') return [[], ['HE'], ['HE', 'GT']];
    if (type === 'flag') return [true, false];
    if (typeof type !== 'string') return type;
    const named = comparisons.filter(({ fact }) => fact === name).flatMap(({ value }) => value);
    if (type === 'text' || type === 'date') return [...named, '11'];
    return [7, ...named.filter(Number.isFinite)].flatMap((value) => [value - 1, value, value + 0.01]);
  };
  const facts = Object.entries(STAGE_FACTS[stage]);
  return fc.record(
    Object.fromEntries(facts.map(([name, [type]]) => [name, fc.constantFrom(null, ...valuesOf(name, type))])),
  );
}

test.each(STAGES)('cached and plain runs of the shipped %s rules agree', async (stage) => {
  const rules = SHIPPED.filter((rule) => stageOf(rule) === stage);
  const cases = fc.sample(factsAround(stage, rules), { seed: SEED, numRuns: 25 });
  // Each case again with one fact changed: where a cache that overlooked that fact would answer wrongly.
  const neighbours = Object.keys(STAGE_FACTS[stage]).flatMap((name, index) =>
    [0, 1].map((step) => ({ ...cases[(index + step) % 25], [name]: cases[(index + step + 7) % 25][name] })),
  );
  await expectAgreement(new StageEvaluator(rules), [...cases, ...neighbours]);
});

test('cached and plain runs of random rules agree', async () => {
  const fact = fc.constantFrom('units', 'age', 'daysOld');
  const value = fc.constantFrom(null, 0, 1, 2);
  const comparison = fc
    .constantFrom(...Object.keys(OPERATORS).filter((name) => OPERATORS[name].takes !== 'set'))
    .chain((operator) =>
      fc.record({
        fact,
        operator: fc.constant(operator),
        value:
          OPERATORS[operator].takes === 'list'
            ? fc.array(value, { maxLength: 2 })
            : fc.oneof(value, fc.record({ fact })),
      }),
    );
  const { group } = fc.letrec((tie) => {
    const part = fc.oneof({ maxDepth: 2 }, comparison, tie('group'));
    const parts = fc.array(part, { minLength: 1, maxLength: 3 });
    return { group: fc.oneof(fc.record({ all: parts }), fc.record({ any: parts }), fc.record({ not: part })) };
  });
  const cases = fc.array(fc.record({ units: value, age: value, daysOld: value }), { minLength: 25, maxLength: 25 });
  await fc.assert(
    fc.asyncProperty(fc.array(group, { minLength: 1, maxLength: 8 }), cases, (groups, facts) => {
      const rules = JSON.parse(JSON.stringify(groups)).map((conditions, index) => ruleOf(`rule ${index}`, conditions));
      return expectAgreement(new StageEvaluator(rules), facts);
    }),
    { seed: SEED, numRuns: 25 },
  );
});

test('the cache tells apart facts that differ in any one of many comparisons', async () => {
  const thresholds = Array.from({ length: 40 }, (_, index) => index);
  const judge = new StageEvaluator(
    thresholds.map((value) => ruleOf(`is ${value}`, { all: [{ fact: 'units', operator: 'equal', value }] })),
  );
  for (const units of thresholds) expect(names(await judge.run({ units }))).toEqual([`is ${units}`]);
});

test('the engine is asked once for a pattern, and rules come back highest priority first', async () => {
  const over = (value) => ({ all: [{ fact: 'units', operator: 'greaterThan', value }] });
  const judge = new StageEvaluator([ruleOf('low', over(1), 1), ruleOf('high', over(2), 9)]);
  const run = jest.spyOn(Engine.prototype, 'run');
  for (const units of [3, 4, 5]) expect(names(await judge.run({ units }))).toEqual(['high', 'low']);
  expect(run).toHaveBeenCalledTimes(1);
  run.mockRestore();
});

test('a run that starts just as another ends still fires its rules', async () => {
  const judge = new StageEvaluator([ruleOf('always', { all: [] })]);
  const afterTicks = async (ticks) => {
    for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
    return names(await judge.runPlainly({}));
  };
  const runs = await Promise.all(Array.from({ length: 60 }, (_, ticks) => afterTicks(ticks)));
  expect(runs).toEqual(Array(60).fill(['always']));
});

test.each(['lessThan', 'lessThanInclusive', 'greaterThan', 'greaterThanInclusive'])(
  '%s fails on a fact that does not apply',
  async (operator) => {
    const judge = new StageEvaluator([
      ruleOf('compares', { all: [{ fact: 'units', operator, value: { fact: 'age' } }] }),
    ]);
    for (const number of [-1, 0, 1]) {
      expect(await judge.runPlainly({ units: number, age: null })).toEqual([]);
      expect(await judge.runPlainly({ units: null, age: number })).toEqual([]);
    }
  },
);

test('a message shows dollars to the cent, and "none" for a fact that does not apply', () => {
  const rule = { ...ruleOf('amounts', { all: [] }), description: '{allowed} of {billed} for {units}' };
  expect(messageOf('adjudication', rule, { allowed: 400.5, billed: null, units: 1.5 })).toBe('400.50 of none for 1.5.');
});

describe('lists and sets', () => {
  const sets = { inSet: (name, code, date) => name === 'REMOTE' && code === 'GT' && date >= '2026-07-01' };
  const cases = [
    ['modifiers', 'contains', 'GT', ['HE', 'GT'], true],
    ['modifiers', 'contains', 'GT', ['HE'], false],
    ['modifiers', 'doesNotContain', 'GT', [], true],
    ['modifiers', 'in', ['95', 'GT'], ['HE', 'GT'], true],
    ['modifiers', 'notIn', ['95', 'GT'], ['HE', 'GT'], false],
    ['modifiers', 'notIn', ['95', 'GT'], [], true],
    ['modifiers', 'inSet', 'remote', ['HE', 'GT'], true],
    ['modifiers', 'notInSet', 'REMOTE', ['HE'], true],
    ['modifier', 'inSet', 'REMOTE', 'GT', true],
    ['modifier', 'inSet', 'REMOTE', null, false],
    ['modifier', 'notInSet', 'REMOTE', null, true],
  ];

  test.each(cases)('%s %s %j on %j is %s', async (fact, operator, value, given, fires) => {
    const judge = new StageEvaluator([ruleOf('rule', { all: [{ fact, operator, value }] })]);
    expect(await judge.run({ [fact]: given, sets, serviceDate: '2026-07-01' })).toHaveLength(Number(fires));
  });

  test('the cache follows the service date, and a set that has changed', async () => {
    const judge = new StageEvaluator([
      ruleOf('rule', { all: [{ fact: 'modifier', operator: 'inSet', value: 'REMOTE' }] }),
    ]);
    const facts = { modifier: 'GT', sets, serviceDate: '2026-07-01' };
    expect(await judge.run(facts)).toHaveLength(1);
    expect(await judge.run({ ...facts, serviceDate: '2026-06-30' })).toHaveLength(0);
    expect(await judge.run({ ...facts, sets: { inSet: () => false } })).toHaveLength(0);
  });
});
