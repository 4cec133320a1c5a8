import type { Adjustment } from '../reasons';

// These are facts of the 835's code list rather than policy: providers' systems reject a file that ignores them.
const NEEDS_REMARK = new Set('16 96 129 148 201 226 227 234 237 250 251 252 267 A1'.split(' '));
const RETIRED = new Set('15 17 28 30 38 42 46 47 48 52 57 62 63 92 120 123 124 125 126 127 141 A2 B5 B6'.split(' '));
const ABOVE_FEE_SCHEDULE = '45';
/** It only alerts, and so does not count as the remark that explains an adjustment. */
const ALERT_REMARK = 'MA15';

/** `wholeCharge` says that the adjustment can take all that a line billed, as a denial does. */
export function adjustmentFault({ code, remark }: Adjustment, wholeCharge: boolean): string | undefined {
  if (RETIRED.has(code)) return `Adjustment code ${code} is no longer in use. Choose a current one.`;
  if (NEEDS_REMARK.has(code) && (remark === undefined || remark === ALERT_REMARK)) {
    return `Adjustment code ${code} needs a remark code that explains it. Add "remark", such as "N130".`;
  }
  if (wholeCharge && code === ABOVE_FEE_SCHEDULE) {
    return `Adjustment code ${code} may not take a line's whole charge, as this one can. Choose another.`;
  }
  return undefined;
}
