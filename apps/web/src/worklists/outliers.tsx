import { type Target, useBulkActions } from '../claims/bulk-actions';
import { dateFilters, useBoardChoice, useProviderChoice } from '../reference/choices';
import { type ReportQuery, type ReportRow, ReportTable } from '../reports/report-table';
import { useFilters } from '../ui/filters';

/** The report lists only payable claims that are not yet finalized. */
function targetOf({ claimNumber, board }: ReportRow): Target {
  return {
    claimNumber: String(claimNumber),
    board: String(board),
    status: 'payable',
    processing: 'U',
    reversal: false,
    reversed: false,
  };
}

export function Outliers() {
  const { query, bar } = useFilters<ReportQuery>([useBoardChoice(), useProviderChoice(), ...dateFilters('Service')]);
  const act = useBulkActions(['hold', 'correct', 'deny', 'notify']);
  return (
    <ReportTable
      name="outliers"
      query={query}
      filters={bar}
      empty="No claim waiting for the run looks wrong."
      bulk={act && ((rows, clear) => act(rows.map(targetOf), clear))}
    />
  );
}
