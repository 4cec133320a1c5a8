import { legendKey } from '../adjustment-codes';
import type { ReportedClaim } from '../read-835';

/** An adjustment's key in the legend. An 835 does not say which of a line's remarks goes with which code. */
export function keyInLegend(code: string, { remarks }: ReportedClaim, legend: ReadonlyMap<string, string>): string {
  return remarks.map((remark) => legendKey(code, remark)).find((key) => legend.has(key)) ?? code;
}

/** `YYYY-MM-DD` from the form of X12. */
export function printedDate(compact = ''): string {
  return `${compact.slice(0, 4)}-${compact.slice(4, 6)}-${compact.slice(6)}`;
}

/** An X12 amount with its two decimals restored. Empty when there is none. */
export function printedAmount(amount: string | undefined): string {
  if (!amount) return '';
  const point = amount.indexOf('.');
  return point < 0 ? `${amount}.00` : amount.padEnd(point + 3, '0');
}
