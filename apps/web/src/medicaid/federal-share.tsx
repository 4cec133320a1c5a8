import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { dateFilters, useBoardChoice, useProviderChoice } from '../reference/choices';
import { SYSTEMS } from '../reference/record-fields';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { Panel } from '../ui/page';

export function FederalShare() {
  const { query, bar } = useFilters<Query<'/v1/medicaid/ffp'>>([
    useBoardChoice(),
    useProviderChoice(),
    ...dateFilters('Service'),
  ]);
  const setRate = (
    <Action<Schema<'FfpRateBody'>>
      label="Set a percentage"
      confirm="Save"
      needs="state.write"
      fields={[
        { name: 'percent', label: 'Percent', required: true },
        { name: 'from', label: 'For services from', kind: 'date', required: true },
      ]}
      run={(body) => api.post('/v1/medicaid/ffp-rates', { body }).then(() => 'Saved.')}
    />
  );
  return (
    <>
      {bar}
      <ListTable
        label="Federal share"
        list={useList('/v1/medicaid/ffp', { query })}
        empty="The state has paid none of these claims."
        totals
        columns={[
          ['Board', (row) => row.board],
          ['System', (row) => SYSTEMS[row.system]],
          ['Claims', (row) => row.claims, 'count'],
          ['The state paid', (row) => row.statePaid, 'money'],
          ['Share received', (row) => row.received, 'money'],
          ['Owed back', (row) => row.owed, 'money'],
          ['Net', (row) => row.net, 'money'],
        ]}
      />
      <Panel title="Percentages" flush actions={setRate}>
        <ListTable
          label="Percentages"
          list={useList('/v1/medicaid/ffp-rates')}
          empty="None is set."
          columns={[
            ['For services from', (row) => row.from],
            ['Percent', (row) => `${row.percent}%`],
            ['Set by', (row) => row.setBy ?? "Nobody: a placeholder until the state's is set"],
          ]}
        />
      </Panel>
    </>
  );
}
