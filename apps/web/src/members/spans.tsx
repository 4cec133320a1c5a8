import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { PERIOD_FIELDS, usePlanChoices } from '../reference/choices';
import { datedColumns, REPLACES, WITHDRAWS } from '../reference/dated';
import { everyColumn, everyField } from '../reference/every-field';
import { Action, saved } from '../ui/action';
import { type Column, DataTable, ListTable } from '../ui/data-table';
import { dollars, during } from '../ui/format';
import { Panel } from '../ui/page';
import { Timeline } from './timeline';

type Span = Schema<'SpanView'>;

/** The form leaves out what is empty, and these would then keep their stored values. */
const NO_FEE_TERMS = { income: null, household: null, monthlyCap: null };

const COLUMNS: Column<Span>[] = [
  ...everyColumn<Span>({
    plan: ['Plan', (span) => span.plan],
    medicaidId: ['Medicaid id', (span) => span.medicaidId],
    panel: ['Panel', (span) => span.panel],
    slidingFeePercent: [
      'Sliding fee',
      (span) => (span.slidingFeePercent ? `${span.slidingFeePercent}%` : 'By the scale'),
      'number',
    ],
    income: ['Income', (span) => span.income && `${dollars(span.income)} for ${span.household}`, 'number'],
    monthlyCap: ['Monthly cap', (span) => span.monthlyCap && dollars(span.monthlyCap), 'number'],
    household: false,
    uci: false,
    county: false,
    rider: false,
  }),
  ...datedColumns<Span>(),
];

export function Spans({ member: { uci, spans } }: { member: Schema<'MemberView'> }) {
  const fields = everyField<Schema<'NewSpan'>>({
    plan: { label: 'Plan', choices: usePlanChoices(), required: true },
    medicaidId: { label: 'Medicaid id' },
    ...PERIOD_FIELDS,
    slidingFeePercent: { label: 'Sliding fee percent', hint: 'Empty to use the fee scale' },
    monthlyCap: { label: 'Monthly cap', hint: 'The most that the client owes in a month' },
    income: { label: 'Household income' },
    household: { label: 'People in the household', kind: 'integer' },
    panel: { label: 'Panel' },
    county: { label: 'County' },
    rider: { label: 'Rider' },
  });
  const form = {
    needs: 'members.write' as const,
    about: `${REPLACES} Stored claims change only when they are reprocessed.`,
    confirm: 'Save',
    fields,
    run: (body: Schema<'NewSpan'>) =>
      api.post('/v1/members/{uci}/spans', { path: { uci }, body: { ...NO_FEE_TERMS, ...body } }).then(saved),
  };
  const actions = (span: Span) => (
    <>
      <Action {...form} label="Change or end" title="Change or end a span" look="row" initial={span} />
      <Action
        label="Withdraw"
        title="Withdraw a span"
        look="row"
        needs="members.write"
        about={`For a span entered by mistake: ${span.plan}, ${during(span).toLowerCase()}. ${WITHDRAWS}`}
        run={() =>
          api
            .delete('/v1/members/{uci}/spans/{id}', { path: { uci, id: span.id } })
            .then(() => 'The span is withdrawn.')
        }
      />
    </>
  );
  return (
    <Panel title="Spans" flush actions={<Action {...form} label="Add span" />}>
      {spans.length > 0 && <Timeline spans={spans} />}
      <DataTable
        label="Spans"
        rows={spans}
        empty="No span covers this member, so their claims are denied."
        columns={[...COLUMNS, ['Actions', actions, 'actions']]}
      />
    </Panel>
  );
}

export function SpanHistory({ uci }: { uci: string }) {
  const list = useList('/v1/members/{uci}/spans', { path: { uci }, query: { history: true } });
  return <ListTable label="Span history" list={list} empty="This member has never had a span." columns={COLUMNS} />;
}
