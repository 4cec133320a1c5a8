import { clientFeeOn } from './client-fee';
import { plansOf } from './entities/plan.entity';

const band = (household, dollars, percent, more = {}) => {
  return {
    board: 'A',
    household,
    incomeUpTo: dollars * 100,
    percent: percent * 100,
    monthlyCap: null,
    from: null,
    to: null,
    ...more,
  };
};
const PLANS = plansOf(
  ['A', 'B'].map((board) => ({ plan: board, board })),
  [
    band(4, 60000, 10),
    band(2, 40000, 25, { monthlyCap: 4000 }),
    band(2, 20000, 0),
    band(2, 30000, 5, { to: '2025-12-31' }),
  ],
);

// prettier-ignore
test.each([
  ['the top of a band', { income: 2000000 }, [0, null, 'scale']],
  ['a cent more, past a band that has ended', { income: 2000001 }, [2500, 4000, 'scale']],
  ['above the scale', { income: 4000001 }, [10000, null, 'aboveScale']],
  ['a size that the scale skips', { household: 3 }, [1000, null, 'scale']],
  ['a size past the largest', { household: 9 }, [1000, null, 'scale']],
  ["the span's own fee, with the band's cap", { slidingFeePercent: 5000 }, [5000, 4000, 'span']],
  ["the span's own fee of nothing", { slidingFeePercent: 0 }, [0, 4000, 'span']],
  ["the span's own cap", { monthlyCap: 0 }, [2500, 0, 'scale']],
  ['a board with no scale', { plan: 'B' }, [0, null, 'noScale']],
])('the fee for %s', (_, terms, expected) => {
  const span = { plan: 'A', slidingFeePercent: null, income: 3100000, household: 2, monthlyCap: null, ...terms };
  const { percent, monthlyCap, source } = clientFeeOn(PLANS.get(span.plan), span, '2026-10-05');
  expect([percent, monthlyCap, source]).toEqual(expected);
});
