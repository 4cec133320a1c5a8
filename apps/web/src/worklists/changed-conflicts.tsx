import { Link } from 'react-router';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { claimAddress, claimColumns, claimKey } from '../claims/claim-columns';
import { useMay } from '../shell/session';
import { ListTable } from '../ui/data-table';
import { useWorklistFilters } from './worklist-filters';

export function ChangedConflicts() {
  const { query, bar } = useWorklistFilters();
  const reprocesses = useMay('claims.write');
  return (
    <>
      {bar}
      <p className="dim">
        A claim that conflicts with each of these has come or gone since it was decided. The weekly run leaves them
        until they are reprocessed.
      </p>
      <ListTable<Schema<'WorklistItem'>>
        label="Claims"
        list={useList('/v1/worklists/{name}', { path: { name: 'conflicts' }, query })}
        empty="No claim is waiting on a conflict."
        rowKey={claimKey}
        opens={claimAddress}
        totals
        columns={[
          ...claimColumns('billed'),
          [
            'Remedy',
            ({ uci }) => reprocesses && <Link to={`/worklists?tab=reprocess&uci=${uci}`}>Reprocess member</Link>,
          ],
        ]}
      />
    </>
  );
}
