import { inScope, type Scope } from '#access';
import type { Catalog } from '#contracts';
import { invalid, notFound } from '#kernel';
import type { ReportFilter } from './report-definition';

/** A mistyped board or period must not pass for a report with nothing in it. Gives the filter with the scope in it. */
export function checkedFilter(
  scope: Scope,
  catalog: Catalog,
  { board, upi, from, to, dates }: ReportFilter,
): ReportFilter {
  if (board !== undefined && !(catalog.findBoard(board) && inScope(scope, { board }))) throw notFound(`board ${board}`);
  if (upi !== undefined && !(catalog.findProvider({ upi }) && inScope(scope, { upi })))
    throw notFound(`provider ${upi}`);
  if (from && to && to < from) throw invalid(`The period ends on ${to}, before it starts on ${from}.`);
  return { board: board ?? scope.board ?? undefined, upi: upi ?? scope.upi ?? undefined, from, to, dates };
}
