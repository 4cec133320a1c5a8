import type { Schema } from '../api/types';
import { Changes } from '../claims/changes';
import { useProviderName } from '../reference/choices';
import { DataTable } from '../ui/data-table';
import { count, dollars, plural } from '../ui/format';
import { Money } from '../ui/marks';
import { Figure } from '../ui/page';

type Report = Schema<'ReprocessReport'> & Partial<Record<'held' | 'released', Schema<'HeldDollars'>>>;

function Dollars({
  by,
  lines,
  name = (key) => key,
}: {
  by: string;
  lines: Schema<'DollarLine'>[];
  name?: (key: string) => string;
}) {
  return (
    <DataTable
      label={`Dollars by ${by.toLowerCase()}`}
      rows={lines}
      empty="No dollars move."
      columns={[
        [by, ({ key }) => name(key), 'prose'],
        ['Claims', (line) => line.claims, 'count'],
        ['Change', (line) => line.netChange, 'money'],
      ]}
    />
  );
}

/** What deciding claims again does to the money: for reprocessing, and for a trial of rules or rates. */
export function DollarReport({ report }: { report: Report }) {
  const providerName = useProviderName();
  const { examined, changed, updated, skipped, netChange, held, released, changes } = report;
  return (
    <>
      <div className="figures">
        <Figure label="Change in what is paid" value={<Money amount={netChange} />} />
        <Figure
          label={report.applied ? 'Changed' : 'Would change'}
          value={plural(changed, 'claim')}
          note={`of ${count(examined)} examined`}
        />
        {updated > 0 && <Figure label="Details only" value={plural(updated, 'claim')} note="No money moves" />}
        {held && held.claims > 0 && (
          <Figure label="Newly held" value={plural(held.claims, 'claim')} note={dollars(held.net)} />
        )}
        {released && released.claims > 0 && (
          <Figure label="No longer held" value={plural(released.claims, 'claim')} note={dollars(released.net)} />
        )}
        <Figure label="Skipped" value={plural(skipped, 'claim')} />
      </div>
      {changed > 0 && (
        <div className="breakdowns">
          <Dollars by="Provider" lines={report.byProvider} name={providerName} />
          <Dollars by="Funding" lines={report.byFunding} />
          <Dollars by="Reason" lines={report.byReason} />
        </div>
      )}
      {changes.length < changed + skipped && (
        <p className="dim">The first {count(changes.length)} claims are listed. The totals cover all.</p>
      )}
      <Changes changes={changes} />
    </>
  );
}
