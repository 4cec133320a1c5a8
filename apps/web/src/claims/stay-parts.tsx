import type { Schema } from '../api/types';
import { DataTable } from '../ui/data-table';
import { during } from '../ui/format';
import { Panel } from '../ui/page';
import { claimAddress, claimColumns, claimKey } from './claim-columns';

export function StayParts({ parts }: { parts: Schema<'ClaimView'>[] }) {
  if (parts.length < 2) return null;
  return (
    <Panel title="Parts of the stay" flush>
      <DataTable
        label="The claims for the days of this stay"
        rows={parts}
        empty=""
        rowKey={claimKey}
        opens={claimAddress}
        totals
        columns={[
          ['Days', (part) => during({ from: part.serviceDate, to: part.serviceEnd ?? part.serviceDate })],
          ['Plan', (part) => part.plan],
          ...claimColumns('control', 'board', 'provider', 'member', 'date', 'service'),
        ]}
      />
    </Panel>
  );
}
