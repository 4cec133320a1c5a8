import { Link } from 'react-router';
import { useList } from '../api/queries';
import { FileUpload } from '../files/file-upload';
import { FormList } from '../forms/forms-page';
import { REMITTANCE_COLUMNS } from '../payments/remittances-page';
import { ListTable } from '../ui/data-table';
import { Page, Panel } from '../ui/page';

export function ProviderHome() {
  const latest = useList('/v1/remittances', { query: { limit: 5 } });
  return (
    <Page title="Home">
      <FileUpload />
      <Panel title="Correction forms to answer" flush actions={<Link to="/forms">All forms</Link>}>
        <FormList query={{ open: true }} empty="No board is waiting for an answer from you." />
      </Panel>
      <Panel title="Latest remittances" flush actions={<Link to="/remittances">All remittances</Link>}>
        <ListTable
          label="Remittances"
          list={{ ...latest, more: undefined }}
          empty="No 835s yet. One is issued with each payment."
          columns={REMITTANCE_COLUMNS}
        />
      </Panel>
    </Page>
  );
}
