import { Group } from '@mantine/core';
import { Link } from 'react-router';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMay, useMe } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { FUNDING } from '../ui/format';
import { ProviderLink } from '../ui/marks';
import {
  FUNDING_FILTER,
  HISTORY_FILTER,
  PERIOD_FIELDS,
  useBoardChoice,
  useProviderChoice,
  useProviderName,
} from './choices';
import { datedColumns, REPLACES } from './dated';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';

const ratesOf = ({ contract }: { contract: string }) => `/providers?tab=rates&contract=${encodeURIComponent(contract)}`;

/** The form leaves out what is empty, and these would then keep their stored values. */
const PLAIN_TERMS = { schedule: null, percent: null, program: null, priority: null };

export function Contracts({ upi }: { upi?: string }) {
  const { board } = useMe();
  const forState = useMay('state.write');
  const provider = useProviderChoice();
  const providerName = useProviderName();
  const { query, bar, filtered } = useFilters<Query<'/v1/contracts'>>([
    !upi && provider,
    useBoardChoice(),
    FUNDING_FILTER,
    { name: 'on', label: 'In force on', kind: 'date' },
    HISTORY_FILTER,
  ]);
  const form = {
    needs: 'contracts.write',
    about: REPLACES,
    confirm: 'Save',
    fields: everyField<Schema<'NewContract'>>({
      contract: { label: 'Contract', required: true },
      upi: provider && { ...provider, required: true },
      funding: { label: 'Funding', choices: FUNDING, required: true },
      board: { label: 'Board', hint: 'Empty for statewide' },
      ...PERIOD_FIELDS,
      panel: { label: 'Panel' },
      withholdPercent: { label: 'Percent withheld' },
      schedule: { label: 'Schedule', hint: 'Used where the contract has no rate' },
      percent: { label: 'Percent of the schedule', hint: 'Empty for 100' },
      program: { label: 'Program', hint: 'To stand beside another contract' },
      priority: { label: 'Priority', kind: 'integer', hint: 'The lowest is tried first' },
    }),
    run: (body) => api.post('/v1/contracts', { body: { ...PLAIN_TERMS, ...body } }).then(saved),
  } satisfies Partial<Parameters<typeof Action<Schema<'NewContract'>>>[0]>;

  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <ImportExport kind="contracts" needs="contracts.write" />
          <Action<Schema<'NewContract'>> {...form} label="Add contract" look="primary" initial={{ upi, board }} />
        </Group>
      </Group>
      <ListTable
        label="Contracts"
        list={useList('/v1/contracts', { query: { upi, ...query } })}
        empty={
          filtered ? 'No contract matches.' : 'No contracts yet. A claim is denied unless a contract covers its date.'
        }
        opens={ratesOf}
        columns={[
          ...everyColumn<Schema<'ContractView'>>({
            contract: ['Contract', (row) => <Link to={ratesOf(row)}>{row.contract}</Link>],
            upi: !upi && [
              'Provider',
              (row) => <ProviderLink upi={row.upi}>{providerName(row.upi)}</ProviderLink>,
              'prose',
            ],
            funding: ['Funding', (row) => FUNDING[row.funding]],
            board: ['Board', (row) => row.board ?? 'Statewide'],
            panel: ['Panel', (row) => row.panel],
            program: ['Program', (row) => row.program && `${row.program}, priority ${row.priority}`],
            schedule: [
              'Schedule',
              ({ schedule, percent }) =>
                schedule && (
                  <Link to={`/providers?tab=rates&schedule=${encodeURIComponent(schedule)}`}>
                    {percent}% of {schedule}
                  </Link>
                ),
            ],
            percent: false,
            priority: false,
            withholdPercent: ['Withheld', (row) => `${row.withholdPercent}%`, 'number'],
          }),
          ...datedColumns<Schema<'ContractView'>>(),
          [
            'Actions',
            (row) =>
              !row.supersededAt &&
              (forState || row.funding === 'NON') && (
                <Action<Schema<'NewContract'>>
                  {...form}
                  label="Change"
                  title={`Change contract ${row.contract}`}
                  look="row"
                  initial={row}
                />
              ),
            'actions',
          ],
        ]}
      />
    </>
  );
}
