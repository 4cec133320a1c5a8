import { formatScaled, formatShortest, parseScaled, prorate, sum } from './decimal';

/** Money, in whole cents. */
export type Cents = number;

/** A percentage in hundredths of a percent: 10% is 1000. */
export type BasisPoints = number;

export const HUNDRED_PERCENT: BasisPoints = 10_000;

/** Reads `100`, `100.5` or `.5`. Undefined for anything else, a fraction of a cent included. */
export function parseMoney(text: string): Cents | undefined {
  return parseScaled(text, 2);
}

/** `1234.50`: the form of JSON and CSV. */
export function formatMoney(cents: Cents): string {
  // Most amounts of most claims.
  return cents === 0 ? '0.00' : formatScaled(cents, 2);
}

/** `$1,234.50`: the form for people. */
export function formatDollars(cents: Cents): string {
  const grouped = formatMoney(Math.abs(cents)).replace(/\B(?=(\d{3})+\.)/g, ',');
  return `${cents < 0 ? '-' : ''}$${grouped}`;
}

export function parsePercent(text: string): BasisPoints | undefined {
  return parseScaled(text, 2);
}

export function formatPercent(percent: BasisPoints): string {
  return formatShortest(percent, 2);
}

export function percentOf(cents: Cents, percent: BasisPoints): Cents {
  return prorate(cents, percent, HUNDRED_PERCENT);
}

/**
 * Shares an amount in proportion to the weights, by largest remainder, earlier ones first on a tie.
 * Weights that are all zero share it evenly.
 */
export function shareOut(amount: Cents, weights: readonly number[]): Cents[] {
  const even = sum(weights) === 0;
  const total = BigInt(even ? weights.length : sum(weights));
  const shares = weights.map((weight) => {
    const product = BigInt(amount) * BigInt(even ? 1 : weight);
    return { cents: Number(product / total), remainder: Number(product % total) };
  });
  const leftOver = amount - sum(shares.map((share) => share.cents));
  const largestFirst = [...shares].sort((a, b) => b.remainder - a.remainder);
  for (const share of largestFirst.slice(0, leftOver)) share.cents += 1;
  return shares.map((share) => share.cents);
}
