import type { Schema } from '../api/types';
import { Tag } from '../ui/marks';

export function FileStatus({ file: { status, accepted, test, summary } }: { file: Schema<'FileListing'> }) {
  if (status === 'processing') return <Tag tone="info">In progress</Tag>;
  if (status === 'interrupted') return <Tag tone="warn">Interrupted</Tag>;
  const whole = accepted && summary.rejected.submissions === 0;
  const some = summary.accepted.submissions > 0;
  return (
    <>
      {whole ? (
        <Tag tone="good">Accepted</Tag>
      ) : some ? (
        <Tag tone="warn">Partly accepted</Tag>
      ) : (
        <Tag tone="bad">Rejected</Tag>
      )}
      {test && <Tag>Test</Tag>}
    </>
  );
}
