import { Button, CloseButton, Group, Stack } from '@mantine/core';
import { useState } from 'react';
import { api } from '../api/client';
import type { Schema } from '../api/types';
import { useBoardChoice, useProviderChoice } from '../reference/choices';
import { useMay } from '../shell/session';
import { DataTable } from '../ui/data-table';
import { bodyOf, type Draft, type Field, Fields } from '../ui/fields';
import { Failure } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { NoSuchPage, Page, Panel } from '../ui/page';
import { useWrite } from '../ui/use-write';
import { claimColumns } from './claim-columns';

type Submission = Schema<'KeyedSubmissionBody'>;

const required = true;

const LINE_FIELDS: Field<Schema<'KeyedLineBody'>>[] = [
  { name: 'serviceDate', label: 'Service date', kind: 'date', required },
  { name: 'procedure', label: 'Procedure', required },
  { name: 'modifiers', label: 'Modifiers', kind: 'list' },
  { name: 'units', label: 'Units', required },
  { name: 'billed', label: 'Billed', required },
  { name: 'otherCarrier', label: 'Paid by others' },
  { name: 'practitioner', label: 'Practitioner NPI' },
];

const PARTICULARS: Field<Submission>[] = [
  { name: 'supervisor', label: 'Supervisor NPI' },
  { name: 'facility', label: 'Service facility' },
  { name: 'delayReason', label: 'Delay reason code' },
  { name: 'namedContract', label: 'Contract named' },
  { name: 'payerId', label: 'Payer id' },
];

export function EntryPage() {
  return useMay('claims.write') ? <Entry /> : <NoSuchPage />;
}

function Entry() {
  const [provider, board] = [useProviderChoice(), useBoardChoice()];
  const offered: (Field<Submission> | false)[] = [
    provider && { ...provider, required },
    { name: 'uci', label: 'Member UCI', required },
    { name: 'patientControlNumber', label: 'Control number', required },
    { name: 'place', label: 'Place of service', required },
    { name: 'diagnoses', label: 'Diagnoses', kind: 'list' },
    { name: 'authorizationNumber', label: 'Authorization' },
    board && { ...board, label: 'Board it was sent to' },
  ];
  const fields = offered.filter((field) => field !== false);
  const [head, setHead] = useState<Draft>({ place: '11' });
  const [lines, setLines] = useState<Draft[]>([{}]);
  const body = { ...bodyOf([...fields, ...PARTICULARS], head), lines: lines.map((line) => bodyOf(LINE_FIELDS, line)) };

  const entry = useWrite(
    'Enter a claim',
    ({ sent, preview }: { sent: Submission; preview: boolean }) =>
      api.post('/v1/claims', { body: { ...sent, preview } }),
    (result) => !result.preview && <Decided result={result} />,
  );

  function startNext({ preview }: Schema<'KeyedResult'>) {
    if (preview) return;
    // Paper claims come in piles from one provider.
    setHead(({ upi = '', board = '', place = '' }) => ({ upi, board, place }));
    setLines([{}]);
  }

  const previewed =
    entry.isSuccess && entry.data.preview && JSON.stringify(entry.variables.sent) === JSON.stringify(body);

  return (
    <Page title="Enter a claim" about="Decided by the same rules as one from a file">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!entry.isPending) entry.mutate({ sent: body, preview: !previewed }, { onSuccess: startNext });
        }}
      >
        <Stack>
          <Panel title="Submission">
            <div className="entry-row">
              <Fields fields={fields} draft={head} onChange={setHead} />
            </div>
            <div className="entry-row">
              <Fields fields={PARTICULARS} draft={head} onChange={setHead} />
            </div>
          </Panel>
          <Panel title="Service lines">
            {lines.map((line, index) => (
              <div key={index} className="entry-row" role="group" aria-label={`Line ${index + 1}`}>
                <Fields
                  fields={LINE_FIELDS}
                  draft={line}
                  onChange={(changed) => setLines(lines.with(index, changed))}
                />
                <CloseButton
                  aria-label={`Remove line ${index + 1}`}
                  disabled={lines.length === 1}
                  onClick={() => setLines(lines.toSpliced(index, 1))}
                />
              </div>
            ))}
            <Group>
              <Button type="submit" loading={entry.isPending}>
                {previewed ? 'Save the claim' : 'Preview'}
              </Button>
              <Button variant="default" onClick={() => setLines([...lines, { ...lines.at(-1), serviceDate: '' }])}>
                Add a line
              </Button>
            </Group>
          </Panel>
        </Stack>
      </form>
      <Failure error={entry.error} />
      {entry.data && (previewed || !entry.data.preview) && <Decided result={entry.data} />}
    </Page>
  );
}

function Decided({ result: { preview, claims, elsewhere } }: { result: Schema<'KeyedResult'> }) {
  return (
    <>
      <Notice tone={preview ? 'info' : 'good'}>
        {preview ? 'This is how it would be decided. Nothing is saved yet.' : 'The claim is saved.'}
      </Notice>
      {elsewhere.length > 0 && (
        <Notice tone="warn">Some lines belong to another board, and are not shown: {elsewhere.join(', ')}.</Notice>
      )}
      <DataTable
        label="Decided lines"
        rows={claims}
        empty="No line is your board's."
        totals
        columns={preview ? claimColumns('number') : claimColumns()}
      />
    </>
  );
}
