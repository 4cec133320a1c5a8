import { Button } from '@mantine/core';
import { Link } from 'react-router';
import { useList } from '../api/queries';
import type { Query } from '../api/types';
import { dateFilters, FUNDING_FILTER, useBoardChoice, useProviderChoice } from '../reference/choices';
import { useMay, useMe } from '../shell/session';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { Page } from '../ui/page';
import { useBulkActions } from './bulk-actions';
import { claimAddress, type ClaimColumn, claimColumns, claimKey, PROCESSING } from './claim-columns';

export function ClaimsPage() {
  const { query, bar, filtered } = useFilters<Query<'/v1/claims'>>([
    { name: 'number', label: 'Claim number', width: 115 },
    { name: 'patientControlNumber', label: 'Control no.', width: 90 },
    { name: 'uci', label: 'Member UCI', width: 90 },
    useProviderChoice(),
    useBoardChoice(),
    { name: 'procedure', label: 'Procedure', width: 80 },
    ...dateFilters('Service'),
    FUNDING_FILTER,
    { name: 'status', label: 'Decision', choices: { payable: 'Payable', denied: 'Denied' }, width: 100 },
    { name: 'processing', label: 'Stage', choices: PROCESSING },
    { name: 'reason', label: 'Reason', width: 90 },
    { name: 'file', label: 'File', width: 70, linked: true },
  ]);
  return (
    <Page
      title="Claims"
      actions={
        useMay('claims.write') && (
          <Button component={Link} to="/claims/new">
            Enter a claim
          </Button>
        )
      }
    >
      {bar}
      <ClaimList
        query={query}
        empty={
          filtered ? (
            'No claim matches these filters.'
          ) : (
            <>
              No claims yet. They come from the 837s sent on the <Link to="/files">Files</Link> page.
            </>
          )
        }
      />
    </Page>
  );
}

interface ClaimListProps {
  query: Query<'/v1/claims'>;
  empty: React.ReactNode;
  without?: ClaimColumn[];
}

export function ClaimList({ query, empty, without = [] }: ClaimListProps) {
  const { board, upi } = useMe();
  const known = [...(board ? ['board' as const] : []), ...(upi ? ['provider' as const] : [])];
  return (
    <ListTable
      label="Claims"
      list={useList('/v1/claims', { query: { ...query, newestFirst: true } })}
      empty={empty}
      rowKey={claimKey}
      opens={claimAddress}
      bulk={useBulkActions()}
      totals
      columns={claimColumns(...without, ...known)}
    />
  );
}
