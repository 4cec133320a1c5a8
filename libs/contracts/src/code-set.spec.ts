import { CodeSet, packCodes } from './code-set';

const row = (code, from = null, to = null) => ({ code, from, to });
const SET = new CodeSet(
  packCodes([
    row('F1*'),
    row('Z63*', '2026-07-01'),
    row('H0004', null, '2026-03-31'),
    row('H0004', '2026-07-01'),
    row('H0005', null, '2026-03-31'),
    row('3'),
  ]),
);

test.each([
  ['F1020', '2026-01-01', true],
  ['F1', '2026-01-01', true],
  ['F2', '2026-01-01', false],
  ['Z630', '2026-06-30', false],
  ['Z630', '2026-07-01', true],
  ['H0004', '2026-03-31', true],
  ['H0004', '2026-04-01', false],
  ['H0004', '2026-07-01', true],
  ['H0005', '2026-07-01', false],
  ['H0005', undefined, true],
  ['H00041', '2026-07-01', false],
  ['03', '2026-07-01', true],
])('%s on %s: %s', (code, date, has) => {
  expect(SET.has(code, date)).toBe(has);
});

test('a set with no codes holds nothing', () => {
  expect(new CodeSet(packCodes([])).has('')).toBe(false);
});
