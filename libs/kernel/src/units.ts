import { formatShortest, parseScaled } from './decimal';

declare const UNITS: unique symbol;

/** Units of service in thousandths, the finest that X12 allows: 1.5 units is 1500. */
export type Units = number & { readonly [UNITS]: true };

export const NO_UNITS = 0 as Units;
export const ONE_UNIT = 1000 as Units;

export function parseUnits(text: string): Units | undefined {
  return parseScaled(text, 3) as Units | undefined;
}

export function formatUnits(units: Units): string {
  return formatShortest(units, 3);
}
