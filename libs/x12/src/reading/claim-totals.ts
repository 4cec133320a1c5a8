import { type Cents, NO_CENTS, plus } from '#kernel';

/** Every CLM and service line that could be read, accepted or not. `billed` sums CLM02. */
export interface ClaimTotals {
  submissions: number;
  lines: number;
  billed: Cents;
}

export function noClaimTotals(): ClaimTotals {
  return { submissions: 0, lines: 0, billed: NO_CENTS };
}

export function addClaimTotals(sum: ClaimTotals, { submissions, lines, billed }: ClaimTotals): void {
  sum.submissions += submissions;
  sum.lines += lines;
  sum.billed = plus(sum.billed, billed);
}
