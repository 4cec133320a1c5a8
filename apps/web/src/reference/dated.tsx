import type { Column } from '../ui/data-table';
import { during, moment } from '../ui/format';
import { Tag } from '../ui/marks';

interface Dated {
  from: string | null;
  to: string | null;
  recordedAt: string;
  recordedBy: string;
  supersededAt: string | null;
}

/** When a span, contract, rate or limit holds, and who entered it. */
export function datedColumns<Row extends Dated>(): Column<Row>[] {
  return [
    [
      'Dates',
      (row) => (
        <>
          {during(row)} {row.supersededAt && <Tag>Replaced {moment(row.supersededAt)}</Tag>}
        </>
      ),
    ],
    [
      'Entered',
      ({ recordedAt, recordedBy }) => (
        <span className="dim">
          {moment(recordedAt)} by {recordedBy}
        </span>
      ),
    ],
  ];
}

export const REPLACES =
  'With the same first day, this replaces the older one whole. Otherwise it replaces only the days that it overlaps.';

export const WITHDRAWS = 'It stays in history. What it replaced does not come back: enter that again.';
