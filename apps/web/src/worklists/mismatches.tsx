import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useBulkActions } from '../claims/bulk-actions';
import { claimAddress, claimColumns, claimKey } from '../claims/claim-columns';
import { ListTable } from '../ui/data-table';
import { spelledOut } from '../ui/format';

export function Mismatches({ only }: { only: Query<'/v1/mismatches'> }) {
  return (
    <ListTable<Schema<'Mismatch'>>
      label="Mismatches"
      list={useList('/v1/mismatches', { query: only })}
      empty="Every claim here agrees with its member's eligibility."
      rowKey={claimKey}
      opens={claimAddress}
      bulk={useBulkActions(['refresh', 'setSecurityCode', 'markIntentional'])}
      columns={[
        ...claimColumns('control', 'service', 'units', 'funding', 'reasons', 'billed'),
        ["Claim's plan", (row) => row.plan ?? 'None'],
        ["Member's plan", (row) => row.eligibilityPlan ?? 'None'],
        ['Differs in', (row) => spelledOut(row.kind)],
        ['What to do', (row) => row.message, 'prose'],
      ]}
    />
  );
}
