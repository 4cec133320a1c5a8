import { Group } from '@mantine/core';
import { Link } from 'react-router';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { upload } from '../api/upload';
import { useBoardFilter, usePlanChoices } from '../reference/choices';
import { RowWarnings } from '../reference/import-export';
import { useMay, useMe } from '../shell/session';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { count, during, nameOf, plural } from '../ui/format';
import { MemberLink, Notice } from '../ui/marks';
import { Facts, Panel } from '../ui/page';
import { TriedUpload } from '../ui/tried-upload';
import { DollarReport } from '../worklists/dollar-report';

export function StateEligibility() {
  const statewide = useMe().board === null;
  const { query, bar } = useBoardFilter();
  const accepts = useMay('members.write');
  return (
    <>
      {statewide && (
        <Group justify="space-between" align="end">
          {bar}
          <DialogButton label="Match the state's file" needs="members.write" size={720}>
            <TriedUpload
              about="Matching changes no member. It fills the two lists on this tab."
              prompt="Drop the state's eligibility file"
              confirm="Match"
              send={(file, preview) =>
                upload('/v1/medicaid/eligibility', { query: { name: file.name, preview } }, file)
              }
              report={(totals) => <ControlTotals totals={totals} />}
            />
          </DialogButton>
        </Group>
      )}
      <Panel title="Members whom the state says Medicaid covers" flush>
        <ListTable
          label="Proposed changes"
          list={useList('/v1/medicaid/eligibility/members', { query })}
          empty="The state's files so far call for no change."
          rowKey={({ uci, from }) => `${uci} from ${from}`}
          bulk={
            accepts
              ? (fixes, clear) => <Accept ucis={[...new Set(fixes.map(({ uci }) => uci))]} onDone={clear} />
              : undefined
          }
          columns={[
            ['Member', (fix) => <MemberLink uci={fix.uci}>{nameOf(fix)}</MemberLink>, 'prose'],
            ['Board', (fix) => fix.board],
            ['Medicaid id', (fix) => fix.medicaidId],
            ['Dates', during],
            ['Plan now', (fix) => fix.currentPlan ?? 'None'],
            ['Proposed plan', (fix) => fix.plan ?? 'Choose one'],
            ['Claims', (fix) => fix.claims, 'count'],
          ]}
        />
      </Panel>
      <Panel title="Doubtful matches" flush>
        <ListTable
          label="Doubtful matches"
          list={useList('/v1/medicaid/eligibility/cases', { query })}
          empty="Nobody in the state's file is in doubt."
          columns={[
            ["In the state's file", (person) => `${nameOf(person)}, born ${person.birthDate}`, 'prose'],
            ['Medicaid id', (person) => person.medicaidId],
            ['Why', (person) => person.message, 'prose'],
            [
              'May be',
              ({ candidates }) =>
                candidates.map((uci) => (
                  <div key={uci}>
                    <MemberLink uci={uci} />
                  </div>
                )),
            ],
            ['Actions', (person) => <Decide person={person} />, 'actions'],
          ]}
        />
      </Panel>
    </>
  );
}

function ControlTotals({ totals }: { totals: Schema<'ControlTotals'> }) {
  return (
    <>
      <Notice tone={totals.preview ? 'info' : 'good'}>
        {totals.preview ? 'This is how the file would match. Nothing is kept yet.' : `${totals.file} is matched.`}
      </Notice>
      <Facts
        of={{
          Rows: count(totals.rows),
          Matched: count(totals.matched),
          Doubtful: count(totals.doubtful),
          'Not members': count(totals.notMembers),
          Unreadable: count(totals.unreadable),
        }}
      />
      <RowWarnings warnings={[...totals.problems, ...totals.warnings]} />
    </>
  );
}

function Accept({ ucis, onDone }: { ucis: string[]; onDone: () => void }) {
  const reprocesses = useMay('claims.write');
  return (
    <Action<{ plan?: string }>
      label="Accept"
      title={`Accept the changes for ${plural(ucis.length, 'member')}`}
      size={1000}
      about="Changes their spans, then shows what reprocessing would do to their claims."
      fields={[{ name: 'plan', label: 'Plan', choices: usePlanChoices(), hint: 'Empty for the one proposed' }]}
      run={async ({ plan }) => {
        const { members, refused, reprocessing } = await api.post('/v1/medicaid/eligibility/accept', {
          body: { ucis, plan },
        });
        onDone();
        return (
          <>
            <Notice>
              Changed the spans of {plural(members, 'member')}. No claim has changed.{' '}
              {reprocesses && <Link to="/worklists?tab=reprocess">Go to reprocessing</Link>}
            </Notice>
            {refused.map(({ uci, message }) => (
              <Notice key={uci} tone="warn">
                {uci}: {message}
              </Notice>
            ))}
            {reprocessing && <DollarReport report={reprocessing} />}
          </>
        );
      }}
    />
  );
}

function Decide({ person }: { person: Schema<'EligibilityCase'> }) {
  const { medicaidId, candidates } = person;
  return (
    <Action<{ uci: string; verdict: string }>
      label="Decide"
      look="row"
      needs="members.write"
      about={`${nameOf(person)}, born ${person.birthDate}${person.ssnEnding ? `, SSN ending ${person.ssnEnding}` : ''}.`}
      initial={{ uci: candidates.length === 1 ? candidates[0] : '' }}
      fields={[
        { name: 'uci', label: 'Member', choices: candidates, required: true },
        { name: 'verdict', label: 'Is', choices: { same: 'The same person', other: 'Someone else' }, required: true },
      ]}
      run={({ uci, verdict }) =>
        api
          .post('/v1/medicaid/eligibility/matches', { body: { medicaidId, uci, samePerson: verdict === 'same' } })
          .then(() => 'Recorded.')
      }
    />
  );
}
