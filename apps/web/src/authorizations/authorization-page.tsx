import { useParams } from 'react-router';
import { addressOf } from '../api/client';
import { useGet } from '../api/queries';
import type { Schema } from '../api/types';
import { DataTable } from '../ui/data-table';
import { Download } from '../ui/download';
import { during } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { ClaimLink, MemberLink, ProviderLink } from '../ui/marks';
import { Facts, Page, Panel } from '../ui/page';
import { AuthorizationActions, AuthorizationStatus, DENIALS } from './decisions';

export function AuthorizationPage() {
  const { number = '' } = useParams();
  return (
    <Loaded query={useGet('/v1/authorizations/{number}', { path: { number } })}>
      {(found) => <Authorization found={found} />}
    </Loaded>
  );
}

function Authorization({ found }: { found: Schema<'AuthorizationDetail'> }) {
  const number = found.authorizationNumber;
  const response = (
    <Download href={addressOf('/v1/authorizations/{number}/response', { path: { number } })}>
      Download 278 ({found.responseCode})
    </Download>
  );
  return (
    <Page
      title={`Authorization ${number}`}
      about={<AuthorizationStatus status={found.status} />}
      actions={<AuthorizationActions authorization={found} />}
    >
      <Panel title="Details" actions={response}>
        <Facts
          of={{
            Member: (
              <MemberLink uci={found.uci}>
                {found.clientName} ({found.uci})
              </MemberLink>
            ),
            Provider: (
              <ProviderLink upi={found.upi}>
                {found.providerName} ({found.upi})
              </ProviderLink>
            ),
            Board: found.board,
            Procedure: found.procedure,
            Dates: during(found),
            Units: `${found.units}: ${found.unitsUsed} used, ${found.unitsLeft} left`,
            'Units requested': found.requested.units,
            'Dates requested': during(found.requested),
            Received: found.receivedDate,
            'Denied as': found.reason && DENIALS[found.reason],
            Note: found.note,
          }}
        />
      </Panel>
      <Panel title="Claims that use it" flush>
        <DataTable
          label="Claims"
          rows={found.claims}
          empty="No claim has used its units."
          columns={[
            ['Claim', (row) => <ClaimLink number={row.claimNumber} />],
            ['Service date', (row) => row.serviceDate],
            ['Units', (row) => row.units, 'number'],
          ]}
        />
      </Panel>
      <Panel title="History" flush>
        <DataTable
          label="History"
          rows={found.history}
          empty="Nothing has happened yet."
          columns={[
            ['Date', (row) => row.date],
            ['By', (row) => row.actor],
            ['Status', (row) => <AuthorizationStatus status={row.status} />],
            ['Dates', during],
            ['Units', (row) => row.units, 'number'],
            ['Note', (row) => row.note, 'prose'],
          ]}
        />
      </Panel>
    </Page>
  );
}
