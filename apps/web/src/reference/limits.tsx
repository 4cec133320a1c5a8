import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMe } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { dollars, FUNDING } from '../ui/format';
import { BenefitFiles, PROCEDURE_OR_SET, whose, Withdraw } from './benefit-actions';
import { HISTORY_FILTER } from './choices';
import { datedColumns, REPLACES } from './dated';
import { everyColumn, everyField } from './every-field';
import { NationalImport } from './national-import';

const PERIODS = {
  day: 'day',
  week: 'week',
  month: 'month',
  year: 'benefit year',
  calendar_year: 'calendar year',
  lifetime: 'lifetime',
};
const PER = { member: 'The member', provider: 'Each provider', practitioner: 'Each practitioner' };
const BEYOND = { deny: 'Deny', hold: 'Hold', authorize: 'Needs authorization' };

const FIELDS = everyField<Schema<'NewLimit'>>({
  procedure: { label: 'Procedure', required: true, hint: PROCEDURE_OR_SET },
  modifiers: { label: 'Modifiers', kind: 'list', hint: 'Only lines with all of these' },
  units: { label: 'At most', required: true },
  measure: { label: 'Counted in', choices: ['units', 'minutes', 'dollars', 'days', 'admissions'] },
  period: { label: 'In a', choices: PERIODS, required: true },
  per: { label: 'Counted for', choices: PER },
  beyond: { label: 'Past the limit', choices: BEYOND },
  funding: { label: 'Funding', choices: FUNDING },
  source: false,
  minAge: { label: 'From age', kind: 'integer' },
  maxAge: { label: 'To age', kind: 'integer' },
  from: { label: 'From', kind: 'date' },
  to: { label: 'To', kind: 'date' },
  board: { label: 'Board', hint: 'Empty for statewide' },
});

const FORM = {
  needs: 'contracts.write' as const,
  about: REPLACES,
  confirm: 'Save',
  fields: FIELDS,
  run: (body: Schema<'NewLimit'>) => api.post('/v1/limits', { body }).then(saved),
};

const NEW_LIMIT = { measure: 'units', per: 'member', beyond: 'deny' } as const;

function sizeOf({ units, measure, period }: Schema<'LimitView'>): string {
  const noun = units === '1' ? measure.slice(0, -1) : measure;
  return `${measure === 'dollars' ? dollars(Number(units).toFixed(2)) : `${units} ${noun}`} a ${PERIODS[period]}`;
}

function agesOf({ minAge, maxAge }: Schema<'LimitView'>): string {
  if (maxAge !== null) return `${minAge ?? 0} to ${maxAge}`;
  return minAge === null ? 'All' : `${minAge} and over`;
}

export function Limits() {
  const { board } = useMe();
  const { query, bar, filtered } = useFilters<Query<'/v1/limits'>>([
    { name: 'procedure', label: 'Procedure' },
    HISTORY_FILTER,
  ]);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <NationalImport
            kind="mue"
            label="MUEs"
            about="The CSV file of medically unlikely edits. Each known procedure gets a daily limit for each provider."
            dateHint="Empty for the date in the file's name, or else today"
          />
          <BenefitFiles kind="limits" />
          <Action {...FORM} label="Add limit" look="primary" initial={{ ...NEW_LIMIT, board }} />
        </Group>
      </Group>
      <ListTable
        label="Limits"
        list={useList('/v1/limits', { query })}
        empty={filtered ? 'No limit matches.' : 'No procedure has a limit.'}
        columns={[
          ...everyColumn<Schema<'LimitView'>>({
            procedure: ['Procedure', (row) => [row.procedure, ...row.modifiers].join(' ')],
            units: ['At most', sizeOf],
            per: ['Counted for', (row) => PER[row.per]],
            beyond: ['Past the limit', (row) => BEYOND[row.beyond]],
            funding: ['Funding', (row) => (row.funding ? FUNDING[row.funding] : 'Any')],
            board: ['Board', whose],
            minAge: ['Ages', agesOf],
            maxAge: false,
            period: false,
            measure: false,
            modifiers: false,
            source: false,
          }),
          ...datedColumns<Schema<'LimitView'>>(),
          [
            'Actions',
            (row) =>
              !row.supersededAt &&
              (!board || row.board === board) && (
                <>
                  {!row.source && <Action {...FORM} label="Change" title="Change a limit" look="row" initial={row} />}
                  <Withdraw noun="limit" run={() => api.delete('/v1/limits/{id}', { path: { id: row.id } })} />
                </>
              ),
            'actions',
          ],
        ]}
      />
    </>
  );
}
