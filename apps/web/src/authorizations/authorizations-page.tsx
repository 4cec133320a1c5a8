import { Link } from 'react-router';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { useBoardChoice, useProviderChoice } from '../reference/choices';
import { ImportExport } from '../reference/import-export';
import { useMay, useMe } from '../shell/session';
import { Action } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { during } from '../ui/format';
import { MemberLink, ProviderLink } from '../ui/marks';
import { Page } from '../ui/page';
import { AuthorizationActions, AuthorizationStatus, STATUSES, TERMS_FIELDS } from './decisions';

const authorizationAddress = ({ authorizationNumber }: Schema<'AuthorizationView'>) =>
  `/authorizations/${encodeURIComponent(authorizationNumber)}`;

export function AuthorizationsPage() {
  const { query, bar, filtered } = useFilters<Query<'/v1/authorizations'>>([
    { name: 'status', label: 'Status', choices: STATUSES },
    useBoardChoice(),
    useProviderChoice(),
    { name: 'uci', label: 'Member UCI' },
    { name: 'procedure', label: 'Procedure' },
  ]);
  const staff = useMay('reference.read');
  return (
    <Page
      title="Authorizations"
      actions={
        <>
          {staff && <ImportExport kind="authorizations" needs="authorizations.write" />}
          <NewAuthorization />
        </>
      }
    >
      {bar}
      <ListTable
        label="Authorizations"
        list={useList('/v1/authorizations', { query })}
        empty={
          filtered ? 'No authorization matches.' : 'No authorizations yet. They come in a 278, or are entered here.'
        }
        opens={authorizationAddress}
        columns={[
          ['Number', (row) => <Link to={authorizationAddress(row)}>{row.authorizationNumber}</Link>],
          ['Member', (row) => <MemberLink uci={row.uci}>{row.clientName ?? row.uci}</MemberLink>, 'prose'],
          staff && ['Provider', (row) => <ProviderLink upi={row.upi} />],
          ['Procedure', (row) => row.procedure],
          ['Dates', during],
          ['Units', (row) => row.units, 'number'],
          ['Used', (row) => row.unitsUsed, 'number'],
          ['Status', (row) => <AuthorizationStatus status={row.status} />],
          [
            'Actions',
            (row) =>
              row.status === 'pending' && (
                <AuthorizationActions authorization={row} only={['approve', 'deny']} look="row" />
              ),
            'actions',
          ],
        ]}
      />
    </Page>
  );
}

/** Staff enter one that is already approved. A provider asks for one. */
function NewAuthorization() {
  const { upi } = useMe();
  const [provider, board] = [useProviderChoice(), useBoardChoice()];
  const enters = useMay('authorizations.write');
  return (
    <Action<Schema<'NewAuthorizationBody'>>
      label={enters ? 'Enter an authorization' : 'Request an authorization'}
      confirm={enters ? 'Save as approved' : 'Send the request'}
      look="primary"
      needs={enters ? 'authorizations.write' : 'claims.submit'}
      fields={[
        { name: 'uci', label: 'Member UCI', required: true },
        { name: 'procedure', label: 'Procedure', required: true },
        provider && { ...provider, required: true },
        board && { ...board, hint: "Empty for the member's own" },
        ...TERMS_FIELDS,
      ]}
      run={async (values) => {
        const made = await api.post(enters ? '/v1/authorizations' : '/v1/authorizations/requests', {
          body: { ...values, upi: upi ?? values.upi },
        });
        return `Authorization ${made.authorizationNumber} is ${made.status}.`;
      }}
    />
  );
}
