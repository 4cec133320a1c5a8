import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { upload } from '../api/upload';
import { useBoardChoice } from '../reference/choices';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { useFilters } from '../ui/filters';
import { count, dollars } from '../ui/format';
import { ClaimLink, Notice } from '../ui/marks';
import { Facts } from '../ui/page';
import { TriedUpload } from '../ui/tried-upload';
import { GiveUp } from './give-up';

export function PostAnswer() {
  return (
    <DialogButton label="Post the state's 835" needs="medicaid.run" size={720}>
      <TriedUpload
        about="Records what the state paid, and reverses each claim that it rejected."
        prompt="Drop the state's 835"
        confirm="Post"
        send={(file, preview) => upload('/v1/medicaid/answers', { query: { name: file.name, preview } }, file)}
        report={(result) => <Posted result={result} />}
      />
    </DialogButton>
  );
}

function Posted({ result }: { result: Schema<'PostedAnswer'> }) {
  return (
    <>
      <Notice tone={result.preview ? 'info' : 'good'}>
        {result.preview ? 'This is what the file says. Nothing has changed.' : `${result.file} is posted.`}
      </Notice>
      {result.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <Facts
        of={{
          Paid: count(result.paid),
          Rejected: count(result.rejected),
          Pended: count(result.pended),
          'Taken back as asked': count(result.takenBack),
          'To look at': count(result.itemCount),
          'Posted before': count(result.repeated),
          'The state pays': dollars(result.statePaid),
          'Federal share': dollars(result.ffp),
          'Taken back from providers': dollars(result.reversed),
          'Paid to providers again': dollars(result.repaid),
          'The state takes back': dollars(result.returned),
          'Waiting changes applied': !result.preview && count(result.changesApplied),
        }}
      />
    </>
  );
}

function actionsOn(item: Schema<'StateItem'>) {
  return (
    <>
      {item.kind === 'unanswered' && item.claimNumber && <GiveUp number={item.claimNumber} />} {resolve(item)}
    </>
  );
}

function resolve({ id, kind, message }: Schema<'StateItem'>) {
  const hasVoid = kind === 'voidOwed' || kind === 'voidRejected';
  const bookable = kind === 'takeBack' || kind === 'paidAgain';
  return (
    <Action<Schema<'ResolutionBody'>>
      label="Resolve"
      look="row"
      needs="medicaid.run"
      about={message}
      fields={[
        { name: 'note', label: 'What was done about it', kind: 'note', required: true },
        ...(bookable
          ? [{ name: 'book', label: "Count its amount toward the claim's federal share", kind: 'check' } as const]
          : []),
        ...(hasVoid ? [{ name: 'sendVoid', label: 'Send the void in the next extract', kind: 'check' } as const] : []),
      ]}
      run={(body) =>
        api.post('/v1/medicaid/items/{id}/resolve', { path: { id }, body }).then(() => 'It is off the list.')
      }
    />
  );
}

export function StateItems() {
  const { query, bar } = useFilters<Query<'/v1/medicaid/items'>>([
    useBoardChoice(),
    { name: 'resolved', label: 'Show', unset: 'Open', choices: { true: 'Resolved' } },
  ]);
  return (
    <>
      {bar}
      <ListTable
        label="Answers to look at"
        list={useList('/v1/medicaid/items', { query })}
        empty={query.resolved ? 'None has been resolved.' : "Nothing in the state's answers needs a person."}
        columns={[
          ['Listed', (row) => row.listedDate],
          ['Claim', ({ claimNumber, upi }) => (claimNumber && upi ? <ClaimLink number={claimNumber} /> : claimNumber)],
          ['What happened', (row) => row.message, 'prose'],
          ['Codes', (row) => row.codes.join(' ')],
          ['File', (row) => row.file, 'prose'],
          ['Amount', (row) => row.amount, 'money'],
          query.resolved
            ? ['Resolved', (row) => `${row.resolvedDate} by ${row.resolvedBy}: ${row.note}`, 'prose']
            : ['Actions', actionsOn, 'actions'],
        ]}
      />
    </>
  );
}
