import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useAll, useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMay } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { useFilters } from '../ui/filters';
import { dollars, during } from '../ui/format';
import { ContractAllocations } from './allocations';
import { HISTORY_FILTER, PERIOD_FIELDS } from './choices';
import { datedColumns, REPLACES, WITHDRAWS } from './dated';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';
import { RateTrial } from './rate-trial';

type NewRate = Schema<'NewRate'>;

const BASES = { unit: 'Each unit', case: 'The whole case' };

const FIELDS = everyField<NewRate>({
  contract: { label: 'Contract', hint: 'Empty for a rate of a schedule' },
  schedule: { label: 'Schedule', hint: 'In place of a contract' },
  procedure: { label: 'Procedure', required: true },
  rate: { label: 'Rate', required: true },
  basis: { label: 'Paid for', choices: BASES },
  ...PERIOD_FIELDS,
  modifier: { label: 'First modifier', hint: 'Empty for any' },
  modifiers: { label: 'Modifiers in any order', kind: 'list', hint: 'All must be on the line' },
  places: { label: 'Places of service', kind: 'list', hint: 'Empty for any' },
  level: { label: "Practitioner's level", hint: 'Empty for any' },
  afterUnits: { label: 'After units', hint: "Prices a day's units past this many" },
});

const FORM = {
  needs: 'contracts.write' as const,
  about: `${REPLACES} Stored claims change only when they are reprocessed.`,
  confirm: 'Save',
  fields: FIELDS,
  run: (body: NewRate) => api.post('/v1/rates', { body }).then(saved),
};

function linesOf({ modifier, modifiers, level, places, afterUnits }: Schema<'RateView'>): string {
  const conditions = [
    modifier && `${modifier} first`,
    modifiers.join(' '),
    level && `level ${level}`,
    places.length > 0 && `place ${places.join(' or ')}`,
    afterUnits && `past ${afterUnits} units a day`,
  ];
  return conditions.filter(Boolean).join(', ') || 'Any line';
}

export function Rates() {
  const forState = useMay('state.write');
  const local = new Set(
    useAll('/v1/contracts', !forState).flatMap(({ contract, funding }) => (funding === 'NON' ? [contract] : [])),
  );
  const { query, bar, filtered } = useFilters<Query<'/v1/rates'>>([
    { name: 'contract', label: 'Contract', width: 150 },
    { name: 'schedule', label: 'Schedule' },
    { name: 'procedure', label: 'Procedure' },
    { name: 'on', label: 'In force on', kind: 'date' },
    HISTORY_FILTER,
  ]);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <DialogButton label="Try a rate sheet" size={1000}>
            <RateTrial />
          </DialogButton>
          <ImportExport kind="rates" needs="contracts.write" />
          <Action
            {...FORM}
            label="Add rate"
            look="primary"
            initial={{ contract: query.contract, schedule: query.schedule, basis: 'unit' }}
          />
        </Group>
      </Group>
      {query.contract && <ContractAllocations contract={query.contract} />}
      <ListTable
        label="Rates"
        list={useList('/v1/rates', { query })}
        empty={filtered ? 'No rate matches.' : 'No rates yet. Add one, or import a rate sheet.'}
        columns={[
          ...everyColumn<Schema<'RateView'>>({
            contract: ['Contract', (row) => (row.schedule ? `Schedule ${row.schedule}` : row.contract)],
            procedure: ['Procedure', (row) => row.procedure],
            modifier: ['Applies to', linesOf, 'prose'],
            modifiers: false,
            level: false,
            places: false,
            afterUnits: false,
            schedule: false,
            rate: ['Rate', (row) => dollars(row.rate), 'number'],
            basis: ['Paid for', (row) => BASES[row.basis]],
          }),
          ...datedColumns<Schema<'RateView'>>(),
          [
            'Actions',
            (row) =>
              !row.supersededAt &&
              (forState || row.schedule !== null || local.has(row.contract)) && <RateActions rate={row} />,
            'actions',
          ],
        ]}
      />
    </>
  );
}

function RateActions({ rate }: { rate: Schema<'RateView'> }) {
  return (
    <>
      <Action {...FORM} label="Change" title="Change a rate" look="row" initial={rate} />
      <Action
        label="Withdraw"
        title="Withdraw a rate"
        look="row"
        needs="contracts.write"
        about={`For a rate entered by mistake: ${rate.procedure} at ${dollars(rate.rate)}, ${during(rate).toLowerCase()}. ${WITHDRAWS}`}
        run={() => api.delete('/v1/rates/{id}', { path: { id: rate.id } }).then(() => 'The rate is withdrawn.')}
      />
    </>
  );
}
