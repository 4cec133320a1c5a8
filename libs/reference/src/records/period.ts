import { cell, column, optional, type ReportProblem } from '#tabular';
import type { Dated } from '../overlay';
import { Satisfies } from './record-checks';

export const PERIOD = {
  from: column(cell.date, 'from_date', 'start_date', 'effective_date'),
  to: optional(cell.date, 'to_date', 'end_date', 'through', 'thru'),
};

/** What the API says of a dated record's `from`. */
export const SAME_START_REPLACES = { description: 'With the same day as a row in force, it replaces that row whole' };

function periodProblem({ from, to }: Dated): string | undefined {
  return from !== null && to !== null && to < from ? `${to} is before from, ${from}.` : undefined;
}

export const NotBeforeFrom = () => Satisfies(periodProblem);

/** The same check, for a file that is no reference record. */
export function checkPeriod(period: Dated, problem: ReportProblem): void {
  const message = periodProblem(period);
  if (message) problem('to', message);
}
