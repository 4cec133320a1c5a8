import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { useBulkActions } from '../claims/bulk-actions';
import { claimAddress, claimColumns, claimKey } from '../claims/claim-columns';
import { ListTable } from '../ui/data-table';
import { useWorklistFilters } from './worklist-filters';

export function FreedDuplicates() {
  const { query, bar } = useWorklistFilters();
  return (
    <>
      {bar}
      <p className="dim">
        Each was denied as a duplicate of a claim that no longer stands for that service. Select them and refresh to pay
        each service once.
      </p>
      <ListTable<Schema<'WorklistItem'>>
        label="Claims"
        list={useList('/v1/worklists/{name}', { path: { name: 'freedDuplicates' }, query })}
        empty="No duplicate is waiting to be paid."
        rowKey={claimKey}
        opens={claimAddress}
        bulk={useBulkActions(['refresh'])}
        totals
        columns={claimColumns('net')}
      />
    </>
  );
}
