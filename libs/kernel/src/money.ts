import { formatScaled, formatShortest, parseScaled, prorate, sum } from './decimal';

declare const CENTS: unique symbol;

/** Money, in whole cents. The mark exists only for the compiler, which then takes no other number for money. */
export type Cents = number & { readonly [CENTS]: true };

export const NO_CENTS = 0 as Cents;

declare const BASIS_POINTS: unique symbol;

/** A percentage in hundredths of a percent: 10% is 1000. Any number passes for one: the mark only lets a view's type find it. */
export type BasisPoints = number & { readonly [BASIS_POINTS]?: true };

export const HUNDRED_PERCENT: BasisPoints = 10_000;

/** Reads `100`, `100.5` or `.5`. Undefined for anything else, a fraction of a cent included. */
export function parseMoney(text: string): Cents | undefined {
  return parseScaled(text, 2) as Cents | undefined;
}

/** `1234.50`: the form of JSON and CSV. */
export function formatMoney(cents: Cents): string {
  // Most amounts of most claims.
  return cents === 0 ? '0.00' : formatScaled(cents, 2);
}

/** `$1,234.50`: the form for people. */
export function formatDollars(cents: Cents): string {
  const grouped = formatScaled(Math.abs(cents), 2).replace(/\B(?=(\d{3})+\.)/g, ',');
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
export function shareOut<T extends number>(amount: T, weights: readonly number[]): T[] {
  const even = sum(weights) === 0;
  const total = BigInt(even ? weights.length : sum(weights));
  const shares = weights.map((weight) => {
    const product = BigInt(amount) * BigInt(even ? 1 : weight);
    return { part: Number(product / total), remainder: Number(product % total) };
  });
  const leftOver = amount - sum(shares.map((share) => share.part));
  const largestFirst = [...shares].sort((a, b) => b.remainder - a.remainder);
  for (const share of largestFirst.slice(0, leftOver)) share.part += 1;
  return shares.map((share) => share.part as T);
}
