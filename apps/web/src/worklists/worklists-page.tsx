import { Link } from 'react-router';
import { useList } from '../api/queries';
import type { Params, Schema } from '../api/types';
import { useBulkActions } from '../claims/bulk-actions';
import { claimAddress, claimColumns, claimKey } from '../claims/claim-columns';
import { ClaimList } from '../claims/claims-page';
import { useMay } from '../shell/session';
import { ListTable } from '../ui/data-table';
import { Page, Tabs } from '../ui/page';
import { ChangedConflicts } from './changed-conflicts';
import { FreedDuplicates } from './freed-duplicates';
import { Mismatches } from './mismatches';
import { Outliers } from './outliers';
import { Reprocessing } from './reprocessing';
import { useWorklistFilters } from './worklist-filters';

type WorklistName = Params<'/v1/worklists/{name}'>['path']['name'];

export function WorklistsPage() {
  const aged = (name: WorklistName, label: string, empty: string) => ({
    name,
    label,
    content: <Aged name={name} empty={empty} />,
  });
  return (
    <Page title="Worklists">
      <Tabs
        tabs={[
          { name: 'held', label: 'Held', content: <Held /> },
          aged('needsNotice', 'Notices due', 'No hold is waiting for its correction form.'),
          aged('noticeOverdue', 'Answers overdue', 'No provider is late with an answer.'),
          aged('longHold', 'Long holds', 'No claim has been held too long.'),
          { name: 'freedDuplicates', label: 'Freed duplicates', content: <FreedDuplicates /> },
          { name: 'conflicts', label: 'Conflicts', content: <ChangedConflicts /> },
          { name: 'mismatches', label: 'Mismatches', content: <AllMismatches /> },
          { name: 'outliers', label: 'Outliers', content: <Outliers /> },
          useMay('claims.write') && { name: 'reprocess', label: 'Reprocess', content: <Reprocessing /> },
        ]}
      />
    </Page>
  );
}

function Held() {
  const { query, bar } = useWorklistFilters();
  return (
    <>
      {bar}
      <ClaimList query={{ ...query, processing: 'H' }} empty="No claim here is held." />
    </>
  );
}

function AllMismatches() {
  const { query, bar } = useWorklistFilters();
  return (
    <>
      {bar}
      <Mismatches only={query} />
    </>
  );
}

function Aged({ name, empty }: { name: WorklistName; empty: string }) {
  const { query, bar } = useWorklistFilters();
  return (
    <>
      {bar}
      <ListTable<Schema<'WorklistItem'>>
        label="Claims"
        list={useList('/v1/worklists/{name}', { path: { name }, query })}
        empty={empty}
        rowKey={claimKey}
        opens={claimAddress}
        bulk={useBulkActions()}
        totals
        columns={[
          ...claimColumns('control', 'units', 'funding', 'billed'),
          ['Held since', (row) => row.heldSince],
          ['Notice', ({ formId, noticeSentOn }) => formId && <Link to={`/forms/${formId}`}>{noticeSentOn}</Link>],
        ]}
      />
    </>
  );
}
