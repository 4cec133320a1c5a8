import { useParams } from 'react-router';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { FormsToPrint } from '../claims/changes';
import { serviceOf, useReasons } from '../claims/claim-columns';
import { useMay } from '../shell/session';
import { DataTable } from '../ui/data-table';
import { spelledOut } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { ClaimLink, MemberLink, ProviderLink, Tag } from '../ui/marks';
import { Facts, Page, Panel } from '../ui/page';
import { AnswerAction } from './answer';

type Line = Schema<'FormLine'>;

export function FormPage() {
  const id = Number(useParams().id);
  return (
    <Loaded query={useGet('/v1/correction-forms/{id}', { path: { id } })}>{(form) => <Form form={form} />}</Loaded>
  );
}

function Answers({ line: { answers } }: { line: Line }) {
  if (answers.length === 0) return <Tag tone="warn">None yet</Tag>;
  return answers.map(({ answer, rightValues, statement, answeredOn, recordedBy }, index) => (
    <div key={index}>
      <Tag tone={answer === 'billedInError' ? 'info' : 'good'}>{spelledOut(answer)}</Tag>{' '}
      {Object.entries(rightValues).map(
        ([name, value]) => `${spelledOut(name)}: ${[value].flat().join(' ') || 'none'}. `,
      )}
      {statement}{' '}
      <span className="dim">
        {answeredOn}, {recordedBy}
      </span>
    </div>
  ));
}

function answerButtons(lines: Line[], look?: 'row') {
  const claims = lines.map(({ claim }) => claim);
  return (
    <>
      <AnswerAction label="Billed correctly" claims={claims} look={look} />
      <AnswerAction label="Billed in error" claims={claims} look={look} inError />
    </>
  );
}

function Form({ form }: { form: Schema<'CorrectionForm'> }) {
  const meanings = new Map(useReasons(form.board).map(({ code, meaning }) => [code, `${code}: ${meaning}`]));
  const answers = useMay('forms.write');
  return (
    <Page title={`Correction form ${form.id}`} actions={<FormsToPrint formIds={[form.id]} />}>
      <Panel title="Details">
        <Facts
          of={{
            Board: form.board,
            Provider: <ProviderLink upi={form.upi} />,
            Raised: `${form.raisedOn} by the ${form.raisedBy}`,
            'Recorded by': form.recordedBy,
            'Answer by': form.answerBy,
          }}
        />
        {form.message && <p>{form.message}</p>}
      </Panel>
      <DataTable
        label="Claims on the form"
        rows={form.lines}
        empty="None of this form's claims is yours to see."
        rowKey={({ claim }) => claim.claimNumber}
        bulk={answers && form.lines.length > 1 ? (lines) => answerButtons(lines) : undefined}
        columns={[
          ['Claim', ({ claim }) => <ClaimLink number={claim.claimNumber} />],
          ['Member', ({ claim }) => <MemberLink uci={claim.uci} />],
          ['Service', ({ claim }) => `${claim.serviceDate}, ${serviceOf(claim)} × ${claim.units}`],
          ['Billed', ({ claim }) => claim.billed, 'money'],
          ['In question', ({ reasons }) => reasons.map((code) => meanings.get(code) ?? code).join('; '), 'prose'],
          ['Answer', (line) => <Answers line={line} />, 'prose'],
          ['Actions', (line) => answerButtons([line], 'row'), 'actions'],
        ]}
      />
    </Page>
  );
}
