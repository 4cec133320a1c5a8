import { Group } from '@mantine/core';
import { Link, useParams } from 'react-router';
import { addressOf } from '../api/client';
import { useGet, useList } from '../api/queries';
import type { Item, Query } from '../api/types';
import { dateFilters, useBoardChoice, useProviderChoice } from '../reference/choices';
import { ListTable } from '../ui/data-table';
import { Download } from '../ui/download';
import { useFilters } from '../ui/filters';
import { capitalized } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { Page, Panel, Tabs } from '../ui/page';
import { type ReportQuery, ReportTable } from './report-table';

export function ReportsPage() {
  return (
    <Page title="Reports">
      <Tabs
        tabs={[
          { name: 'reports', label: 'Reports', content: <Catalog /> },
          { name: 'extracts', label: 'Extracts', content: <BoardExtracts /> },
        ]}
      />
    </Page>
  );
}

function Catalog() {
  return (
    <ListTable
      label="Reports"
      list={useList('/v1/reports')}
      empty="There are no reports."
      opens={({ name }) => `/reports/${name}`}
      columns={[
        ['Report', ({ name, title }) => <Link to={`/reports/${name}`}>{title}</Link>],
        ['Shows', (report) => report.description, 'prose'],
      ]}
    />
  );
}

function BoardExtracts() {
  const { query, bar } = useFilters<Query<'/v1/extracts/{kind}'>>([useBoardChoice(), ...dateFilters('Service')]);
  const downloads = (kind: 'claims' | 'members', filter: typeof query) => (
    <Group>
      <Download href={addressOf('/v1/extracts/{kind}', { path: { kind }, query: { ...filter, format: 'csv' } })}>
        Download as CSV
      </Download>
      <Download href={addressOf('/v1/extracts/{kind}', { path: { kind }, query: { ...filter, format: 'fixed' } })}>
        Download fixed-width
      </Download>
    </Group>
  );
  return (
    <>
      {bar}
      <Notice>Extracts hold members' health data. Each download is recorded in the audit trail.</Notice>
      <div className="columns">
        <Panel title="Claims extract">
          <p>One record for each claim and reversal in those dates, for a board's own systems.</p>
          {downloads('claims', query)}
        </Panel>
        <Panel title="Member extract">
          <p>The members and their spans, whatever the dates.</p>
          {downloads('members', { board: query.board })}
        </Panel>
      </div>
    </>
  );
}

export function ReportPage() {
  const { name } = useParams();
  return (
    <Loaded query={useGet('/v1/reports', undefined, { lasting: true })}>
      {({ items }) => {
        const report = items.find((each) => each.name === name);
        return report ? (
          <Report report={report} />
        ) : (
          <Notice tone="bad">
            There is no such report. <Link to="/reports">See the list</Link>.
          </Notice>
        );
      }}
    </Loaded>
  );
}

function Report({ report: { name, title, description, dates, filters } }: { report: Item<'/v1/reports'> }) {
  const [usual, ...others] = dates.map((basis) => ({ value: basis, label: capitalized(basis) }));
  const [board, provider] = [useBoardChoice(), useProviderChoice()];
  const { query, bar } = useFilters<ReportQuery>([
    filters.includes('board') && board,
    filters.includes('upi') && provider,
    others.length > 0 && { name: 'dates', label: 'By date', unset: usual?.label, choices: others },
    ...dateFilters(usual && others.length === 0 ? usual.label : 'Date').filter((filter) =>
      filters.includes(filter.name),
    ),
  ]);
  return (
    <Page title={title}>
      <p className="dim">{description}</p>
      <ReportTable name={name} query={query} filters={bar} empty="There is nothing to report." />
    </Page>
  );
}
