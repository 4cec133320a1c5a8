import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useMe } from '../shell/session';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { dollars, FUNDING, plural } from '../ui/format';
import { Tag } from '../ui/marks';
import { Page, Tabs } from '../ui/page';
import { CodeSets } from './code-sets';
import { Conflicts } from './conflicts';
import { everyColumn } from './every-field';
import { Funds } from './funds';
import { FeeScales } from './fee-scales';
import { ImportExport } from './import-export';
import { Limits } from './limits';
import { Practitioners } from './practitioners';
import { Readiness } from './readiness';
import { BOARD_FIELDS, PLAN_FIELDS, MEDICAID_COVERS, PROCEDURE_FIELDS, PROCEDURE_SYSTEMS } from './record-fields';

const EDIT = { label: 'Edit', confirm: 'Save', look: 'row', changesOnly: true } as const;

const DATED_EDIT = 'To change it from a date, and leave earlier services as they are, give that date.';

/** An edit that gives no other date is for the row that was opened. */
const forVersion = <Body extends object>({ from }: { from: string | null }, changes: Body) => ({ from, ...changes });

const since = ({ from }: { from: string | null }) => from ?? 'The start';

export function SetupPage() {
  return (
    <Page title="Boards and benefits">
      <Tabs
        tabs={[
          { name: 'boards', label: 'Boards', content: <Boards /> },
          { name: 'plans', label: 'Plans', content: <Plans /> },
          { name: 'funds', label: 'Funds', content: <Funds /> },
          { name: 'fee-scales', label: 'Fee scales', content: <FeeScales /> },
          { name: 'procedures', label: 'Procedures', content: <Procedures /> },
          { name: 'practitioners', label: 'Practitioners', content: <Practitioners /> },
          { name: 'code-sets', label: 'Code sets', content: <CodeSets /> },
          { name: 'limits', label: 'Limits', content: <Limits /> },
          { name: 'conflicts', label: 'Conflicts', content: <Conflicts /> },
          { name: 'readiness', label: 'Readiness', content: <Readiness /> },
        ]}
      />
    </Page>
  );
}

function Boards() {
  const edit = (row: Schema<'Board'>) => (
    <Action
      {...EDIT}
      title={`Edit board ${row.board}`}
      needs="contracts.write"
      fields={BOARD_FIELDS}
      initial={row}
      run={(body) => api.patch('/v1/boards/{board}', { path: { board: row.board }, body }).then(saved)}
    />
  );
  return (
    <>
      <Group justify="end">
        <ImportExport kind="boards" needs="contracts.write" />
        <Action<Schema<'NewBoard'>>
          label="Add board"
          confirm="Save"
          look="primary"
          needs="state.write"
          fields={[{ name: 'board', label: 'Board', required: true }, ...BOARD_FIELDS]}
          run={(body) => api.post('/v1/boards', { body }).then(saved)}
        />
      </Group>
      <ListTable
        label="Boards"
        list={useList('/v1/boards')}
        empty="No boards yet. Everything else belongs to one, so start here."
        columns={[
          ['Board', (row) => row.board],
          ['Name', (row) => row.name, 'prose'],
          ['Company', (row) => row.company],
          ['Contact', (row) => `${row.contactName}, ${row.phone}`],
          ['Check numbers', (row) => (row.checkNumbers === 'auditor' ? 'From the auditor' : 'In sequence')],
          ['Finalizes after', (row) => plural(row.finalizeAfterDays, 'day')],
          ['Year starts', (row) => row.yearStarts],
          ['Actions', edit, 'actions'],
        ]}
      />
    </>
  );
}

function Plans() {
  const { board } = useMe();
  const edit = (row: Schema<'PlanView'>) => (
    <Action
      {...EDIT}
      title={`Edit plan ${row.plan}`}
      needs="contracts.write"
      about={DATED_EDIT}
      fields={PLAN_FIELDS}
      initial={row}
      run={(body) =>
        api.patch('/v1/plans/{plan}', { path: { plan: row.plan }, body: forVersion(row, body) }).then(saved)
      }
    />
  );
  return (
    <>
      <Group justify="end">
        <ImportExport kind="plans" needs="contracts.write" />
        <Action<Schema<'NewPlan'>>
          label="Add plan"
          confirm="Save"
          look="primary"
          needs="contracts.write"
          initial={{ board }}
          fields={[{ name: 'plan', label: 'Plan', required: true }, ...PLAN_FIELDS]}
          run={(body) => api.post('/v1/plans', { body }).then(saved)}
        />
      </Group>
      <ListTable
        label="Plans"
        list={useList('/v1/plans', { query: { everyVersion: true } })}
        empty="No plans yet. A member's span names one."
        columns={[
          ...everyColumn<Schema<'PlanView'>>({
            plan: ['Plan', (row) => row.plan],
            board: ['Board', (row) => row.board],
            lineOfBusiness: ['Line of business', (row) => FUNDING[row.lineOfBusiness]],
            group: ['Group', (row) => row.group],
            securityCode: ['Security code', (row) => row.securityCode],
            copay: ['Copay', (row) => dollars(row.copay), 'number'],
            deductible: ['Deductible', (row) => dollars(row.deductible), 'number'],
          }),
          ['From', since],
          ['Actions', edit, 'actions'],
        ]}
      />
    </>
  );
}

function Procedures() {
  const { query, bar, filtered } = useFilters<Query<'/v1/procedures'>>([
    { name: 'search', label: 'Code or description', width: 240 },
  ]);
  const edit = (row: Schema<'Procedure'>) => (
    <Action
      {...EDIT}
      title={`Edit procedure ${row.procedure}`}
      needs="state.write"
      about={DATED_EDIT}
      fields={PROCEDURE_FIELDS}
      initial={row}
      run={(body) =>
        api
          .patch('/v1/procedures/{procedure}', {
            path: { procedure: row.procedure },
            body: forVersion(row, body),
          })
          .then(saved)
      }
    />
  );
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <ImportExport kind="procedures" needs="state.write" />
          <Action<Schema<'NewProcedure'>>
            label="Add procedure"
            confirm="Save"
            look="primary"
            needs="state.write"
            initial={{ diagnosisRequired: true, modifierRequired: true, medicaid: 'listed' }}
            fields={[{ name: 'procedure', label: 'Code', required: true }, ...PROCEDURE_FIELDS]}
            run={({ modifiers = [], ...body }) =>
              api.post('/v1/procedures', { body: { ...body, modifiers } }).then(saved)
            }
          />
        </Group>
      </Group>
      <ListTable
        label="Procedures"
        list={useList('/v1/procedures', { query: { ...query, everyVersion: true } })}
        empty={filtered ? 'No procedure matches.' : 'No procedures yet. The state adds or imports them.'}
        columns={[
          ...everyColumn<Schema<'Procedure'>>({
            procedure: ['Code', (row) => row.procedure],
            description: ['Description', (row) => row.description, 'prose'],
            system: ['System', (row) => PROCEDURE_SYSTEMS[row.system]],
            modifiers: ['Modifiers', (row) => row.modifiers.join(' ')],
            medicaidModifiers: [
              'Medicaid covers',
              (row) => (row.medicaid === 'listed' ? row.medicaidModifiers.join(' ') : MEDICAID_COVERS[row.medicaid]),
            ],
            unitMinutes: ['Unit', (row) => row.unitMinutes && `${row.unitMinutes} minutes`],
            crisis: [
              'Notes',
              (row) => (
                <>
                  {row.crisis && <Tag>Crisis</Tag>}
                  {row.authorizationRequired && <Tag>Needs authorization</Tag>}
                  {!row.diagnosisRequired && <Tag>No diagnosis needed</Tag>}
                  {!row.modifierRequired && row.modifiers.length > 0 && <Tag>No modifier needed</Tag>}
                  {row.dateRange && <Tag>May span days</Tag>}
                </>
              ),
            ],
            authorizationRequired: false,
            diagnosisRequired: false,
            medicaidMedef: false,
            nonMedicaidMedef: false,
            medicaid: false,
            modifierRequired: false,
            dateRange: false,
          }),
          ['From', since],
          ['Actions', edit, 'actions'],
        ]}
      />
    </>
  );
}
