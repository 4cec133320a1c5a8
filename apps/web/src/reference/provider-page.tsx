import { Link, useParams } from 'react-router';
import { api } from '../api/client';
import { useGet, useList } from '../api/queries';
import type { Schema } from '../api/types';
import { Reprocessing } from '../worklists/reprocessing';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { moment } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Facts, Page, Panel, Tabs } from '../ui/page';
import { Contracts } from './contracts';
import { PROVIDER_FIELDS } from './record-fields';

export function ProviderPage() {
  const { upi = '' } = useParams();
  return (
    <Loaded query={useGet('/v1/providers/{upi}', { path: { upi } })}>
      {(provider) => <Provider provider={provider} />}
    </Loaded>
  );
}

const placeOf = ({ address, city, state, zip }: Schema<'Provider'>) => `${address}, ${city}, ${state} ${zip}`;

function Provider({ provider }: { provider: Schema<'Provider'> }) {
  const { upi } = provider;
  const only = `upi=${encodeURIComponent(upi)}`;
  const edit = (
    <Action<Schema<'ProviderEdit'>>
      label="Edit"
      title={`Edit provider ${upi}`}
      confirm="Save"
      needs="contracts.write"
      fields={PROVIDER_FIELDS}
      initial={provider}
      changesOnly
      run={(body) => api.patch('/v1/providers/{upi}', { path: { upi }, body }).then(saved)}
    />
  );
  return (
    <Page
      title={provider.name}
      about={`Provider ${upi}`}
      actions={
        <>
          <Link to={`/claims?${only}`}>Claims</Link>
          <Link to={`/remittances?${only}`}>Remittances</Link>
        </>
      }
    >
      <Panel title="Details" actions={edit}>
        <Facts
          of={{
            NPI: provider.npi,
            'Tax id': provider.taxId,
            Address: placeOf(provider),
            '835 version': provider.eraVersion,
            Vendor: [provider.vendor, provider.vendorName].filter(Boolean).join(' '),
            'Bank routing number': provider.bankRouting,
            'Bank account': provider.bankAccount,
          }}
        />
      </Panel>
      <Tabs
        tabs={[
          { name: 'contracts', label: 'Contracts', content: <Contracts upi={upi} /> },
          { name: 'affected', label: 'Claims affected by changes', content: <Reprocessing only={{ upi }} /> },
          { name: 'history', label: 'History', content: <History upi={upi} /> },
        ]}
      />
    </Page>
  );
}

function History({ upi }: { upi: string }) {
  return (
    <ListTable
      label="Earlier details"
      list={useList('/v1/providers/{upi}/history', { path: { upi } })}
      empty="These details have never been changed."
      columns={[
        ['Replaced', (former) => moment(former.supersededAt)],
        ['By', (former) => former.supersededBy],
        ['Name', ({ record }) => record.name, 'prose'],
        ['NPI', ({ record }) => record.npi],
        ['Tax id', ({ record }) => record.taxId],
        ['Address', ({ record }) => placeOf(record), 'prose'],
        ['Vendor', ({ record }) => record.vendorName],
        ['Bank account', ({ record }) => record.bankAccount],
      ]}
    />
  );
}
