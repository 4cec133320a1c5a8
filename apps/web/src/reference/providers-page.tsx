import { Group } from '@mantine/core';
import { api } from '../api/client';
import { useList } from '../api/queries';
import type { Query, Schema } from '../api/types';
import { Action, saved } from '../ui/action';
import { ListTable } from '../ui/data-table';
import { useFilters } from '../ui/filters';
import { ProviderLink } from '../ui/marks';
import { Page, Tabs } from '../ui/page';
import { Allocations } from './allocations';
import { Contracts } from './contracts';
import { ImportExport } from './import-export';
import { Rates } from './rates';
import { PROVIDER_FIELDS } from './record-fields';

export function ProvidersPage() {
  return (
    <Page title="Providers and rates">
      <Tabs
        tabs={[
          { name: 'providers', label: 'Providers', content: <Providers /> },
          { name: 'contracts', label: 'Contracts', content: <Contracts /> },
          { name: 'rates', label: 'Rates', content: <Rates /> },
          { name: 'allocations', label: 'Allocations', content: <Allocations /> },
        ]}
      />
    </Page>
  );
}

function Providers() {
  const { query, bar, filtered } = useFilters<Query<'/v1/providers'>>([
    { name: 'search', label: 'Name, UPI or NPI', width: 240 },
  ]);
  return (
    <>
      <Group justify="space-between" align="end">
        {bar}
        <Group>
          <ImportExport kind="providers" needs="contracts.write" />
          <Action<Schema<'NewProvider'>>
            label="Add provider"
            confirm="Save"
            look="primary"
            needs="contracts.write"
            fields={[{ name: 'upi', label: 'UPI', required: true }, ...PROVIDER_FIELDS]}
            run={(body) => api.post('/v1/providers', { body }).then(saved)}
          />
        </Group>
      </Group>
      <ListTable
        label="Providers"
        list={useList('/v1/providers', { query })}
        empty={filtered ? 'No provider matches.' : 'No providers yet. Add one, or import a file of them.'}
        opens={({ upi }) => `/providers/${encodeURIComponent(upi)}`}
        columns={[
          ['UPI', ({ upi }) => <ProviderLink upi={upi} />],
          ['Name', (provider) => provider.name, 'prose'],
          ['NPI', (provider) => provider.npi],
          ['City', ({ city, state }) => `${city}, ${state}`],
          ['Paid to', (provider) => provider.vendorName ?? provider.name, 'prose'],
          ['835 version', (provider) => provider.eraVersion],
        ]}
      />
    </>
  );
}
