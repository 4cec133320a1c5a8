import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useAll, useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { cents, dollars, during, moment } from '../ui/format';
import { Tag } from '../ui/marks';
import { Panel } from '../ui/page';
import { HISTORY_FILTER, PERIOD_FIELDS } from './choices';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';

type Row = Schema<'AllocationUseView'>;
type NewAllocation = Schema<'NewAllocation'>;

function useAllocationForm() {
  const funds = useAll('/v1/funds').map(({ fund, name }) => ({ value: fund, label: `${fund} ${name}` }));
  return {
    needs: 'contracts.write' as const,
    confirm: 'Save',
    about:
      'With the same contract, fund, procedure and first day, this replaces the older one. Claims already granted for its dates count against it. Claims that waited for room are paid when they are reprocessed.',
    fields: everyField<NewAllocation>({
      contract: { label: 'Contract', required: true },
      fund: { label: 'Fund', choices: funds, required: true },
      ...PERIOD_FIELDS,
      amount: { label: 'Amount', required: true },
      priority: { label: 'Priority', kind: 'integer', hint: 'The lowest is drawn on first' },
      procedure: { label: 'Procedure', hint: 'Or set:NAME. Empty for any' },
    }),
    run: (body: NewAllocation) => api.post('/v1/allocations', { body }).then(saved),
  };
}

function AddAllocation({ contract }: { contract?: string }) {
  return <Action {...useAllocationForm()} label="Add allocation" look="primary" initial={{ contract, priority: 1 }} />;
}

function AllocationActions({ row }: { row: Row }) {
  return (
    <>
      <Action {...useAllocationForm()} label="Change" title="Change an allocation" look="row" initial={row} />
      <Action
        label="Withdraw"
        title="Withdraw an allocation"
        look="row"
        needs="contracts.write"
        about={`For an allocation entered by mistake: ${dollars(row.amount)} of ${row.fund}. If it is the last of contract ${row.contract}, that has no ceiling afterwards.`}
        run={() =>
          api.delete('/v1/allocations/{id}', { path: { id: row.id } }).then(() => 'The allocation is withdrawn.')
        }
      />
    </>
  );
}

function runsOutOf({ left, runsOut, to }: Row) {
  if (left !== null && cents(left) <= 0) return <Tag tone="bad">Used up</Tag>;
  return runsOut && (to !== null && runsOut > to ? 'Lasts' : <Tag tone="warn">{runsOut}</Tag>);
}

function AllocationTable({ query, empty }: { query: Query<'/v1/allocations'>; empty: string }) {
  return (
    <ListTable
      label="Allocations"
      list={useList('/v1/allocations', { query })}
      empty={empty}
      totals={!query.history}
      columns={[
        ...everyColumn<Row>({
          contract: ['Contract', (row) => row.contract],
          fund: ['Fund', (row) => row.fund],
          procedure: ['Procedure', (row) => row.procedure ?? 'Any'],
          priority: ['Priority', (row) => row.priority],
          amount: ['Amount', (row) => row.amount, 'money'],
          paid: ['Spent', (row) => row.paid ?? '0.00', 'money'],
          pending: ['Pending', (row) => row.pending ?? '0.00', 'money'],
          left: ['Left', (row) => row.left ?? '0.00', 'money'],
          runsOut: ['Runs out', runsOutOf],
        }),
        ['Dates', during],
        [
          'Actions',
          (row) =>
            row.supersededAt ? <Tag>Replaced {moment(row.supersededAt)}</Tag> : <AllocationActions row={row} />,
          'actions',
        ],
      ]}
    />
  );
}

/** For a contract's page. */
export function ContractAllocations({ contract }: { contract: string }) {
  return (
    <Panel title={`Allocations of contract ${contract}`} flush actions={<AddAllocation contract={contract} />}>
      <AllocationTable query={{ contract }} empty="None, so this contract has no ceiling." />
    </Panel>
  );
}

export function Allocations() {
  const { query, bar, filtered } = useFilters<Query<'/v1/allocations'>>([
    { name: 'contract', label: 'Contract', width: 150 },
    { name: 'fund', label: 'Fund' },
    HISTORY_FILTER,
  ]);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <ImportExport kind="allocations" needs="contracts.write" />
          <AddAllocation contract={query.contract} />
        </Group>
      </Group>
      <AllocationTable
        query={query}
        empty={filtered ? 'No allocation matches.' : 'No allocations yet. A contract with none has no ceiling.'}
      />
    </>
  );
}
