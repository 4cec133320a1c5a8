import type { Schema } from '../api/types';
import { DataTable } from '../ui/data-table';
import { dollars } from '../ui/format';
import { Panel } from '../ui/page';

const ORDERS: Record<string, string> = { P: 'Primary', S: 'Secondary', T: 'Tertiary' };

export function OtherPayers({ payers }: { payers: Schema<'OtherPayerView'>[] }) {
  if (payers.length === 0) return null;
  return (
    <Panel title="Other payers" flush>
      <DataTable
        label="The payers that had the claim before the board"
        rows={payers}
        empty=""
        columns={[
          ['Order', ({ order }) => ORDERS[order] ?? order],
          ['Payer', ({ name, id }) => (name ? `${name} (${id})` : id)],
          ['Decided', ({ decidedOn }) => decidedOn],
          ['Paid', ({ paid }) => (paid === null ? 'Not said' : dollars(paid))],
          [
            'Adjustments',
            ({ adjustments }) => adjustments.map(({ code, amount }) => `${code} ${dollars(amount)}`).join(', '),
            'prose',
          ],
        ]}
      />
    </Panel>
  );
}
