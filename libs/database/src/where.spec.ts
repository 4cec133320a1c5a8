import { whereInScope } from '#access';
import { Where } from './where';

test.each([
  ['one of its values', () => new Where().and('board = ? AND upi = ?', '25B', undefined)],
  ['a value altogether', () => new Where().and('board = ? AND upi = ?', '25B')],
  ['its scope', () => new Where().andWithin('board = ?', undefined)],
  ["a caller's board", () => whereInScope({ upi: null })],
  ['part of a cursor', () => new Where().andPast('(board, upi) > (?, ?)', ['25B'])],
])('a condition that lacks %s throws, and is never dropped', (_, make) => {
  expect(make).toThrow(/condition/);
});

test('an unused filter, no limit and a first page leave the other conditions standing', () => {
  const where = whereInScope({ board: '25B', upi: null })
    .andIfGiven('uci = ?', undefined)
    .andPast('id > ?', [])
    .andIfGiven('reason = ? OR hold = ?', 'MCDUN');
  expect([where.sql, where.values]).toEqual(['(board = $1) AND (reason = $2 OR hold = $3)', ['25B', 'MCDUN', 'MCDUN']]);
});
