import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMe } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { useFilters } from '../ui/filters';
import { dollars } from '../ui/format';
import { HISTORY_FILTER, PERIOD_FIELDS, useBoardChoice } from './choices';
import { datedColumns, REPLACES, WITHDRAWS } from './dated';
import { everyColumn, everyField } from './every-field';
import { ImportExport } from './import-export';
import { RateTrial } from './rate-trial';

type Band = Schema<'FeeBandView'>;
type NewBand = Schema<'NewFeeBand'>;

const FORM = {
  needs: 'contracts.write' as const,
  about: `${REPLACES} Stored claims change only when they are reprocessed.`,
  confirm: 'Save',
  fields: everyField<NewBand>({
    board: { label: 'Board', required: true },
    household: { label: 'People in the household', kind: 'integer', required: true },
    incomeUpTo: { label: 'Income up to', required: true },
    percent: { label: 'Percent that the client pays', required: true },
    from: { label: 'From', kind: 'date', hint: 'Empty for no start' },
    to: PERIOD_FIELDS.to,
    monthlyCap: { label: 'Monthly cap', hint: 'The most that the client owes in a month' },
  }),
  run: (body: NewBand) => api.post('/v1/fee-scales', { body }).then(saved),
};

export function FeeScales() {
  const { board } = useMe();
  const { query, bar, filtered } = useFilters<Query<'/v1/fee-scales'>>([
    useBoardChoice(),
    { name: 'household', label: 'Household' },
    { name: 'on', label: 'In force on', kind: 'date' },
    HISTORY_FILTER,
  ]);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <DialogButton label="Try a file" title="Try a fee scale" needs="contracts.write" size={900}>
            <RateTrial kind="fee_scales" />
          </DialogButton>
          <ImportExport kind="fee_scales" needs="contracts.write" />
          <Action {...FORM} label="Add band" look="primary" initial={{ board: board ?? query.board }} />
        </Group>
      </Group>
      <ListTable
        label="Fee scales"
        list={useList('/v1/fee-scales', { query })}
        empty={filtered ? 'No band matches.' : "No fee scale yet. With one, a span's income finds the client's share."}
        columns={[
          ...everyColumn<Band>({
            board: ['Board', (row) => row.board],
            household: ['Household', (row) => row.household, 'number'],
            incomeUpTo: ['Income up to', (row) => dollars(row.incomeUpTo), 'number'],
            percent: ['Client pays', (row) => `${row.percent}%`, 'number'],
            monthlyCap: ['Monthly cap', (row) => row.monthlyCap && dollars(row.monthlyCap), 'number'],
          }),
          ...datedColumns<Band>(),
          ['Actions', (row) => !row.supersededAt && <BandActions band={row} />, 'actions'],
        ]}
      />
    </>
  );
}

function BandActions({ band }: { band: Band }) {
  return (
    <>
      <Action {...FORM} label="Change" title="Change a band" look="row" initial={band} />
      <Action
        label="Withdraw"
        title="Withdraw a band"
        look="row"
        needs="contracts.write"
        about={`For a band entered by mistake: ${band.percent}% up to ${dollars(band.incomeUpTo)}. ${WITHDRAWS}`}
        run={() => api.delete('/v1/fee-scales/{id}', { path: { id: band.id } }).then(() => 'The band is withdrawn.')}
      />
    </>
  );
}
