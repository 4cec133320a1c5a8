import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useList } from '../api/queries';
import type { Query } from '../api/types';
import { useBoardChoice, useProviderChoice, useProviderName } from '../reference/choices';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { Tag } from '../ui/marks';
import { Page } from '../ui/page';

export function FormsPage() {
  const { query, bar, filtered } = useFilters<Query<'/v1/correction-forms'>>([
    { name: 'open', label: 'Status', choices: { true: 'Unanswered', false: 'Answered' }, width: 130 },
    useBoardChoice(),
    useProviderChoice(),
    { name: 'claimNumber', label: 'Claim number', width: 130 },
  ]);
  return (
    <Page title="Correction forms">
      {bar}
      <FormList
        query={query}
        empty={filtered ? 'No form matches.' : "No correction forms yet. Either side raises one from a claim's page."}
      />
    </Page>
  );
}

export function FormList({ query, empty }: { query: Query<'/v1/correction-forms'>; empty: ReactNode }) {
  const providerName = useProviderName();
  return (
    <ListTable
      label="Correction forms"
      list={useList('/v1/correction-forms', { query })}
      empty={empty}
      opens={({ id }) => `/forms/${id}`}
      columns={[
        ['Form', ({ id }) => <Link to={`/forms/${id}`}>Form {id}</Link>],
        ['Raised', (form) => `${form.raisedOn} by the ${form.raisedBy}`],
        ['Board', (form) => form.board],
        ['Provider', (form) => providerName(form.upi), 'prose'],
        ['Message', (form) => form.message, 'prose'],
        [
          'Status',
          ({ unanswered }) =>
            unanswered > 0 ? <Tag tone="warn">{unanswered} to answer</Tag> : <Tag tone="good">Answered</Tag>,
        ],
        ['Claims', (form) => form.claims, 'count'],
      ]}
    />
  );
}
