import fc from 'fast-check';
import { formatDollars, formatMoney, formatUnits, parseMoney, parseUnits, prorate, shareOut, sum } from '.';

describe('money', () => {
  test.each([
    ['100', 10000],
    ['100.5', 10050],
    ['.5', 50],
    ['-0.07', -7],
    ['-0', 0],
    ['1.500', 150],
    ['1.005', undefined],
    ['1e3', undefined],
    ['.', undefined],
    ['', undefined],
    ['99999999999999999', undefined],
  ])('reads %p as %p cents', (text, cents) => expect(parseMoney(text)).toBe(cents));

  test('is written with two decimals', () => {
    expect([0, 5, -5, 142667].map(formatMoney)).toEqual(['0.00', '0.05', '-0.05', '1426.67']);
    expect(formatDollars(-123456789)).toBe('-$1,234,567.89');
  });

  test('units are written without trailing zeros', () => {
    const units = ['0', '100', '1.50', '-0.001'].map((text) => formatUnits(parseUnits(text)));
    expect(units).toEqual(['0', '100', '1.5', '-0.001']);
  });

  test('half a cent rounds away from zero, however large the product', () => {
    expect(prorate(12999, 1500, 1000)).toBe(19499);
    expect(prorate(-12999, 1500, 1000)).toBe(-19499);
    expect(prorate(999_999_999_999, 500_000, 1_000_000)).toBe(500_000_000_000);
  });

  test('a share goes by largest remainder, earlier lines first on a tie', () => {
    expect(shareOut(4000, [10000, 5000])).toEqual([2667, 1333]);
    expect(shareOut(101, [1, 1, 1])).toEqual([34, 34, 33]);
    expect(shareOut(3, [0, 0])).toEqual([2, 1]);
  });

  test('shares always add up to the amount', () => {
    const weights = fc.array(fc.nat(1e9), { minLength: 1 });
    const addsUp = fc.property(fc.nat(1e9), weights, (amount, by) => {
      expect(sum(shareOut(amount, by))).toBe(amount);
    });
    fc.assert(addsUp, { seed: 1 });
  });
});
