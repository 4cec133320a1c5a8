import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { PERIOD_FIELDS } from '../reference/choices';
import { datedColumns, REPLACES, WITHDRAWS } from '../reference/dated';
import { everyColumn, everyField } from '../reference/every-field';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { during } from '../ui/format';
import { Panel } from '../ui/page';

type Insurance = Schema<'InsuranceView'>;

const FIELDS = everyField<Schema<'NewInsurance'>>({
  carrier: { label: 'Carrier', required: true },
  policy: { label: 'Policy number' },
  ...PERIOD_FIELDS,
});

export function OtherInsurance({ uci }: { uci: string }) {
  const form = {
    needs: 'members.write' as const,
    about: `${REPLACES} Stored claims change only when they are reprocessed.`,
    confirm: 'Save',
    fields: FIELDS,
    run: (body: Schema<'NewInsurance'>) => api.post('/v1/members/{uci}/insurance', { path: { uci }, body }).then(saved),
  };
  const actions = (row: Insurance) => (
    <>
      <Action {...form} label="Change or end" title="Change or end insurance" look="row" initial={row} />
      <Action
        label="Withdraw"
        title="Withdraw insurance"
        look="row"
        needs="members.write"
        about={`For insurance entered by mistake: ${row.carrier}, ${during(row).toLowerCase()}. ${WITHDRAWS}`}
        run={() =>
          api
            .delete('/v1/members/{uci}/insurance/{id}', { path: { uci, id: row.id } })
            .then(() => 'The insurance is withdrawn.')
        }
      />
    </>
  );
  return (
    <Panel title="Other insurance" flush actions={<Action {...form} label="Add insurance" />}>
      <ListTable
        label="Other insurance"
        list={useList('/v1/members/{uci}/insurance', { path: { uci } })}
        empty="No other insurance is known for this member."
        columns={[
          ...everyColumn<Insurance>({
            carrier: ['Carrier', (row) => row.carrier, 'prose'],
            policy: ['Policy number', (row) => row.policy],
            uci: false,
          }),
          ...datedColumns<Insurance>(),
          ['Actions', actions, 'actions'],
        ]}
      />
    </Panel>
  );
}
