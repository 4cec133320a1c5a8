import { Stack } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Schema } from '../api/types';
import { upload } from '../api/upload';
import { RowWarnings } from '../reference/import-export';
import { useMe } from '../shell/session';
import { Action, Outcome } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { DialogButton } from '../ui/dialogs';
import { DropZone } from '../ui/drop-zone';
import { count, dollars, plural } from '../ui/format';
import { Failure } from '../ui/loaded';
import { Notice } from '../ui/marks';
import { Panel } from '../ui/page';
import { useWrite } from '../ui/use-write';
import { VoidPayment } from './payment-actions';
import { PAYMENT_COLUMNS } from './payment-columns';

const needs = 'payments.run';

const postedOf = ({ posted, waiting }: Schema<'PostResult'>) =>
  `Posted ${plural(posted.length, 'payment')}.${waiting.length > 0 ? ` Still waiting for a number: ${count(waiting.length)}.` : ''}`;

export function CheckNumbers({ scope }: { scope: Schema<'RunScope'> }) {
  const waiting = useList('/v1/payments', { query: { ...scope, status: 'registered' } });
  const disabled = !waiting.data?.length;
  const actions = (
    <>
      <DialogButton label="Load the auditor's numbers" needs={needs} disabled={disabled} size={680}>
        <ChecksUpload scope={scope} />
      </DialogButton>
      <Action
        label="Post"
        title="Post payments"
        needs={needs}
        disabled={disabled}
        about="Posts payments of zero, and numbers the checks of boards that number their own. The rest wait for the auditor."
        run={() => api.post('/v1/ap/post', { body: scope }).then(postedOf)}
      />
    </>
  );
  return (
    <Panel title="3. Check numbers" flush actions={actions}>
      <ListTable
        label="Payments to post"
        list={waiting}
        empty="No payment is waiting for its number."
        totals
        columns={[
          ...PAYMENT_COLUMNS,
          [
            'Actions',
            (payment) => (
              <>
                <OneNumber payment={payment} />
                <VoidPayment payment={payment} />
              </>
            ),
            'actions',
          ],
        ]}
      />
    </Panel>
  );
}

const postedWithWarnings = (result: Schema<'PostResult'>) => (
  <>
    <Notice tone="good">{postedOf(result)}</Notice>
    <RowWarnings warnings={result.warnings} />
  </>
);

function ChecksUpload({ scope }: { scope: Schema<'RunScope'> }) {
  const send = (file: File) => upload('/v1/ap/checks', { query: { ...scope, name: file.name } }, file);
  const posting = useWrite('Check numbers', send, postedWithWarnings);
  if (posting.data) return <Outcome>{postedWithWarnings(posting.data)}</Outcome>;
  return (
    <Stack>
      <DropZone busy={posting.isPending} onFiles={([file]) => file && posting.mutate(file)}>
        Drop the register with its check numbers filled in
      </DropZone>
      <Failure error={posting.error} />
    </Stack>
  );
}

/** One number keyed by hand is a register of one row. */
function OneNumber({ payment: { payment, board, payee, amount } }: { payment: Schema<'PaymentView'> }) {
  const { today } = useMe();
  return (
    <Action<{ number: string; date: string; method: string }>
      label="Enter number"
      confirm="Post"
      look="row"
      needs={needs}
      about={`${dollars(amount)} to ${payee}. The number goes on the 835.`}
      initial={{ date: today, method: 'CHK' }}
      fields={[
        { name: 'number', label: 'Check or EFT number', required: true },
        { name: 'date', label: 'Its date', kind: 'date', required: true },
        { name: 'method', label: 'Paid by', choices: { CHK: 'Check', ACH: 'EFT' }, required: true },
      ]}
      run={({ number, date, method }) => {
        const rows = [
          'payment,amount,check_number,check_date,method',
          `${payment},${amount},"${number.replaceAll('"', '""')}",${date},${method}`,
        ];
        return upload(
          '/v1/ap/checks',
          { query: { board, name: 'The entry' } },
          new File([rows.join('\n')], 'checks.csv'),
        ).then((result) => (result.warnings.length > 0 ? postedWithWarnings(result) : postedOf(result)));
      }}
    />
  );
}
