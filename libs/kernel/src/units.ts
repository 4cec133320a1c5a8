import { formatShortest, parseScaled } from './decimal';

/** Units of service in thousandths, the finest that X12 allows: 1.5 units is 1500. */
export type Units = number;

export const ONE_UNIT: Units = 1000;

export function parseUnits(text: string): Units | undefined {
  return parseScaled(text, 3);
}

export function formatUnits(units: Units): string {
  return formatShortest(units, 3);
}
