import fc from 'fast-check';
import { covers } from '#kernel';
import { overlay, rowOf } from './overlay';

interface Row {
  keys: string[];
  from: string;
  to: string | null;
  value: string;
}

const rules = {
  keysOf: (row: Row) => row.keys,
  same: (a: Row, b: Row) => JSON.stringify(a) === JSON.stringify(b),
};
const day = (number: number) => `2026-01-${String(number).padStart(2, '0')}`;

/** `A 5-9` is value A from the 5th to the 9th; `A 5-` has no end. */
function parse(rows: string): Row[] {
  return [...rows.matchAll(/(\w) (\d+)-(\d*)/g)].map(([, value, from, to]) => ({
    keys: ['member'],
    from: day(Number(from)),
    to: to ? day(Number(to)) : null,
    value,
  }));
}

function inForce(stored: Row[], incoming: Row[]): Row[] {
  const { kept, added } = overlay(stored, incoming, rules);
  return [...kept, ...added.map(rowOf)].sort((a, b) => a.from.localeCompare(b.from));
}

it.each([
  ['the same start ends it', 'A 1-', 'A 1-9', 'A 1-9'],
  ['a later start cuts it short', 'A 1-', 'B 10-', 'A 1-9, B 10-'],
  ['one inside leaves both ends', 'A 1-', 'B 10-19', 'A 1-9, B 10-19, A 20-'],
  ['an earlier start leaves the tail', 'A 10-25', 'B 1-14', 'B 1-14, A 15-25'],
  ['one over several', 'A 1-4, B 5-9, C 10-20', 'D 3-12', 'A 1-2, D 3-12, C 13-20'],
  ['a neighbor is left alone', 'A 1-9', 'B 10-19', 'A 1-9, B 10-19'],
  ['two in a row do not end the remainder', 'A 1-', 'B 5-9, C 10-14', 'A 1-4, B 5-9, C 10-14, A 15-'],
  ['an ending holds wherever it stands in the file', 'A 1-', 'B 10-14, A 1-9', 'A 1-9, B 10-14'],
  ['the later of two rows in a file wins', '', 'A 1-, B 10-19', 'A 1-9, B 10-19, A 20-'],
])('%s', (_, stored, incoming, expected) => {
  expect(inForce(parse(stored), parse(incoming))).toEqual(parse(expected));
});

it('leaves nothing after the last day of the calendar', () => {
  const [open] = parse('A 1-');
  const forever = { ...open, from: day(10), to: '9999-12-31', value: 'B' };
  expect(inForce([open], [forever])).toEqual([...parse('A 1-9'), forever]);
});

it('never leaves two rivals in force on a day, and changes nothing the second time', () => {
  const rows = fc.array(
    fc
      .tuple(fc.constantFrom('x', 'y'), fc.constantFrom('p', 'q'), fc.nat(9), fc.option(fc.nat(9)), fc.nat(2))
      .map(([code, slot, start, length, value]) => ({
        keys: [code, slot],
        from: day(start + 1),
        to: length === null ? null : day(start + 1 + length),
        value: String(value),
      })),
  );
  const property = fc.property(rows, rows, (first, second) => {
    const result = inForce(inForce([], first), second);
    for (let number = 1; number <= 21; number++) {
      const keys = result.filter((row) => covers(row, day(number))).flatMap((row) => row.keys);
      expect(new Set(keys).size).toBe(keys.length);
    }
    expect(overlay(result, second, rules)).toMatchObject({ superseded: [], added: [] });
  });
  fc.assert(property, { seed: 837, numRuns: 500 });
});
