import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMe } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { BenefitFiles, PROCEDURE_OR_SET, whose, Withdraw } from './benefit-actions';
import { HISTORY_FILTER } from './choices';
import { datedColumns, REPLACES } from './dated';
import { everyColumn, everyField } from './every-field';
import { NationalImport } from './national-import';

const KINDS = { excludes: 'Not paid on a day with', requires: 'Paid only on a day with' };
const SCOPES = { provider: 'The same provider', practitioner: 'The same practitioner', member: 'Any provider' };

const FORM = {
  needs: 'contracts.write' as const,
  about: REPLACES,
  confirm: 'Save',
  fields: everyField<Schema<'NewConflict'>>({
    procedure: { label: 'Procedure', required: true, hint: PROCEDURE_OR_SET },
    kind: { label: 'Is', choices: KINDS, required: true },
    other: { label: 'Other procedure', required: true, hint: PROCEDURE_OR_SET },
    scope: { label: 'Given by', choices: SCOPES },
    exceptModifiers: { label: 'Except with modifiers', kind: 'list' },
    exceptFirstDay: { label: "Except on the other's first day", kind: 'check' },
    from: { label: 'From', kind: 'date' },
    to: { label: 'To', kind: 'date' },
    board: { label: 'Board', hint: 'Empty for statewide' },
    source: false,
  }),
  run: (body: Schema<'NewConflict'>) => api.post('/v1/conflicts', { body }).then(saved),
};

const MOST_MODIFIERS_SHOWN = 6;

function exceptionsOf({ exceptModifiers, exceptFirstDay }: Schema<'ConflictView'>): string {
  const more = exceptModifiers.length - MOST_MODIFIERS_SHOWN;
  const modifiers = exceptModifiers.slice(0, MOST_MODIFIERS_SHOWN).join(' ') + (more > 0 ? ` and ${more} more` : '');
  return [exceptFirstDay && "The other's first day", modifiers].filter(Boolean).join('; ');
}

export function Conflicts() {
  const { board } = useMe();
  const { query, bar, filtered } = useFilters<Query<'/v1/conflicts'>>([
    { name: 'procedure', label: 'Procedure' },
    HISTORY_FILTER,
  ]);
  const actions = (row: Schema<'ConflictView'>) =>
    !row.supersededAt &&
    (!board || row.board === board) && (
      <>
        {!row.source && <Action {...FORM} label="Change" title="Change a conflict" look="row" initial={row} />}
        <Withdraw noun="conflict" run={() => api.delete('/v1/conflicts/{id}', { path: { id: row.id } })} />
      </>
    );
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <NationalImport
            kind="ncci"
            label="NCCI pairs"
            about="The tab-separated text file of procedure-to-procedure edits. Only pairs of known procedures are kept."
          />
          <BenefitFiles kind="conflicts" />
          <Action {...FORM} label="Add conflict" look="primary" initial={{ board, scope: 'provider' }} />
        </Group>
      </Group>
      <ListTable
        label="Conflicts"
        list={useList('/v1/conflicts', { query })}
        empty={filtered ? 'No conflict matches.' : 'No procedure excludes or requires another.'}
        columns={[
          ...everyColumn<Schema<'ConflictView'>>({
            procedure: ['Procedure', (row) => row.procedure],
            kind: ['Is', (row) => KINDS[row.kind]],
            other: ['Other', (row) => row.other],
            scope: ['Given by', (row) => SCOPES[row.scope]],
            exceptModifiers: ['Except', exceptionsOf, 'prose'],
            board: ['Board', whose],
            exceptFirstDay: false,
            source: false,
          }),
          ...datedColumns<Schema<'ConflictView'>>(),
          ['Actions', actions, 'actions'],
        ]}
      />
    </>
  );
}
