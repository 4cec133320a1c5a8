import { expectCheck835ToAgree } from '../support/outside';
import { seedsIn } from './random';
import { saved } from './saved';
import { simulate } from './simulate';

const SEEDS = seedsIn(process.env.SIMULATION_SEEDS ?? '3-4');
const WEEKS = Number(process.env.SIMULATION_WEEKS ?? 9);

const played = new Set();

it.each(SEEDS)(`seed %i: ${WEEKS} weeks leave the auditor nothing to find`, async (seed) => {
  const { books, played: kinds } = await simulate(seed, WEEKS);
  for (const kind of kinds) played.add(kind);
  expect(books.remittances.length).toBeGreaterThan(0);
  expectCheck835ToAgree(
    saved(
      books.remittances.map(({ text }) => text),
      '835',
    ),
  );
});

(process.env.SIMULATION_SEEDS || process.env.SIMULATION_WEEKS ? it.skip : it)('the usual seeds play every part', () => {
  const parts = [
    [
      'original',
      'same file',
      'resent',
      'straggler',
      'replacement',
      'replacement rejected',
      'void',
      'unknown member rejected',
    ],
    ['hold', 'release', 'deny', 'reverse', 'correct', 'refresh', 'fold', 'reenter', 'pay-under-plan', 'notify'],
    ['eligibility', 'rates', 'reprocess changed', 'moved between boards', 'weekly step', 'auditor checks', 'refunds'],
    [
      'extract',
      'extract not received',
      'state paid',
      'state rejected',
      'state pended',
      'state takenBack',
      'same answer',
    ],
  ];
  expect(parts.flat().filter((part) => !played.has(part))).toEqual([]);
});
