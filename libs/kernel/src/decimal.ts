const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;

/**
 * Reads a decimal as a whole number of 10^-places, so that no binary fraction is ever involved.
 * Undefined when it is no number, is too large to hold exactly, or has more places than that.
 */
export function parseScaled(text: string, places: number): number | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = ''] = match;
  if (whole === '' && fraction === '') return undefined;
  if (fraction.length > places && /[1-9]/.test(fraction.slice(places))) return undefined;
  const scaled = Number(whole + fraction.slice(0, places).padEnd(places, '0'));
  if (!Number.isSafeInteger(scaled)) return undefined;
  return sign === '-' ? negate(scaled) : scaled;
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
export function negate(value: number): number {
  return 0 - value;
}

/** value × numerator ÷ denominator on whole numbers, rounded half away from zero. */
export function prorate(value: number, numerator: number, denominator: number): number {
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
  return value * numerator * denominator < 0 ? negate(rounded) : rounded;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
