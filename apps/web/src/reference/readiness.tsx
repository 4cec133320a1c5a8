import { useGet } from '../api/queries';
import { DataTable } from '../ui/data-table';
import { plural } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Notice, Tag } from '../ui/marks';

export function Readiness() {
  return (
    <Loaded query={useGet('/v1/readiness')}>
      {({ ready, findings }) => (
        <>
          <Notice tone={ready ? 'good' : 'warn'}>
            {ready
              ? 'No problem was found in the set-up. A notice may be what you mean, or lie ahead.'
              : `Claims will go wrong until you mend ${plural(findings.filter((row) => row.severity === 'problem').length, 'problem')}.`}
          </Notice>
          <DataTable
            label="Findings"
            rows={findings}
            empty="There are no notices either."
            columns={[
              ['Kind', (row) => (row.severity === 'problem' ? <Tag tone="bad">Problem</Tag> : <Tag>Notice</Tag>)],
              ['Board', (row) => row.board ?? 'All'],
              ['About', (row) => row.subject],
              ['Finding', (row) => row.message, 'prose'],
              ['What to do', (row) => row.remedy, 'prose'],
            ]}
          />
        </>
      )}
    </Loaded>
  );
}
