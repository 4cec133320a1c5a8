import { useList } from '../api/queries';
import type { Query } from '../api/types';
import { usePlanChoices } from '../reference/choices';
import { ImportExport } from '../reference/import-export';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { Page } from '../ui/page';
import { Enroll } from './enroll';
import { MEMBER_COLUMNS, memberAddress } from './member-fields';

export function MembersPage() {
  const { query, bar, filtered } = useFilters<Query<'/v1/members'>>([
    { name: 'search', label: 'Name or UCI', width: 240 },
    { name: 'birthDate', label: 'Birth date', kind: 'date' },
    { name: 'plan', label: 'Plan', choices: usePlanChoices(), width: 150 },
  ]);
  const actions = (
    <>
      <ImportExport kind="members" needs="members.write" named />
      <ImportExport kind="eligibility" needs="members.write" named />
      <ImportExport kind="insurance" needs="members.write" named />
      <Enroll />
    </>
  );
  return (
    <Page title="Members" actions={actions}>
      {bar}
      <ListTable
        label="Members"
        list={useList('/v1/members', { query })}
        empty={
          filtered
            ? 'No member matches. Try the first letters of the last name.'
            : 'No members yet. Enroll one, or import a file of them.'
        }
        opens={memberAddress}
        columns={MEMBER_COLUMNS}
      />
    </Page>
  );
}
