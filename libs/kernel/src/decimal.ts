const ZERO = '0'.charCodeAt(0);

/**
 * Reads a decimal as a whole number of 10^-places, so that no binary fraction is ever involved.
 * Undefined when it is no number, is too large to hold exactly, or has more places than that.
 */
export function parseScaled(text: string, places: number): number | undefined {
  const signed = text[0] === '-' || text[0] === '+';
  let scaled = 0;
  let digits = 0;
  let decimals = -1;
  for (let at = signed ? 1 : 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (text[at] === '.' && decimals < 0) decimals = 0;
    else if (digit < 0 || digit > 9 || (decimals === places && digit > 0)) return undefined;
    else {
      digits++;
      if (decimals === places) continue;
      scaled = scaled * 10 + digit;
      if (decimals >= 0) decimals++;
    }
  }
  scaled *= 10 ** (places - Math.max(decimals, 0));
  if (digits === 0 || !Number.isSafeInteger(scaled)) return undefined;
  return text[0] === '-' ? negate(scaled) : scaled;
}

export function formatScaled(scaled: number, places: number): string {
  const digits = String(Math.abs(scaled)).padStart(places + 1, '0');
  return `${scaled < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Like `formatScaled`, without trailing zeros: `4`, `1.5`. */
export function formatShortest(scaled: number, places: number): string {
  return formatScaled(scaled, places).replace(/\.?0*$/, '');
}

/** Never gives JavaScript's negative zero. */
export function negate<T extends number>(value: T): T {
  return (0 - value) as T;
}

/** value × numerator ÷ denominator on whole numbers, rounded half away from zero. */
export function prorate<T extends number>(value: T, numerator: number, denominator: number): T {
  const product = Math.abs(value * numerator);
  const divisor = Math.abs(denominator);
  let rounded: number;
  if (Number.isSafeInteger(product)) {
    const remainder = product % divisor;
    rounded = (product - remainder) / divisor + (remainder * 2 >= divisor ? 1 : 0);
  } else {
    const exact = BigInt(Math.abs(value)) * BigInt(Math.abs(numerator));
    rounded = Number((exact * 2n + BigInt(divisor)) / (BigInt(divisor) * 2n));
  }
  return (value * numerator * denominator < 0 ? negate(rounded) : rounded) as T;
}

// `+`, `-` and `Math` give a bare number. These keep its type, and refuse to mix cents with units.

export function sum<T extends number>(values: Iterable<T>): T {
  let total = 0;
  for (const value of values) total += value;
  return total as T;
}

export function totalOf<T extends number>(parts: readonly { amount: T }[]): T {
  return sum(parts.map(({ amount }) => amount));
}

export function plus<T extends number>(a: T, b: NoInfer<T>): T {
  return (a + b) as T;
}

export function minus<T extends number>(a: T, b: NoInfer<T>): T {
  return (a - b) as T;
}

export function least<T extends number>(a: T, b: NoInfer<T>): T {
  return a < b ? a : b;
}

export function greatest<T extends number>(a: T, b: NoInfer<T>): T {
  return a > b ? a : b;
}

/** What is left of `whole` once `taken` is gone, which is never less than nothing. */
export function leftOf<T extends number>(whole: T, taken: NoInfer<T>): T {
  return (whole > taken ? whole - taken : 0) as T;
}
