import { api } from '../api/client';
import type { Schema } from '../api/types';
import { Action } from '../ui/action';
import { DataTable } from '../ui/data-table';
import { plural } from '../ui/format';
import { Notice } from '../ui/marks';

export function Verify() {
  return (
    <Action
      label="Verify the ledger"
      confirm="Verify"
      size={760}
      about="Checks the claims, the payments and the stored 835s against each other. It changes nothing."
      run={async (_, follow) => <Verification result={await follow(api.post('/v1/verify', { body: {} }))} />}
    />
  );
}

function Verification({
  result: { ok, claims, payments, remittances, findingCount, findings },
}: {
  result: Schema<'Verification'>;
}) {
  const checked = `${plural(claims, 'claim')}, ${plural(payments, 'payment')} and ${plural(remittances, 'remittance')}`;
  if (ok) return <Notice tone="good">Everything agrees: {checked}.</Notice>;
  return (
    <>
      <Notice tone="bad">
        {plural(findingCount, 'finding')} in {checked}.
      </Notice>
      <DataTable
        label="Findings"
        rows={findings}
        empty=""
        columns={[
          ['Board', (row) => row.board],
          ['About', (row) => row.subject],
          ['Finding', (row) => row.message, 'prose'],
        ]}
      />
    </>
  );
}
