import { claimFile, claimsOf } from '../support/claims';
import { edited } from '../support/x12-files';

export const explained = async (office, claim) => (await office.run('claims', 'show', claim.claimNumber)).explanation;

/**
 * Like `send`, for submissions of one line that may give `contract` (CN104), `note` and `second`
 * (another diagnosis). It gives the new claims, and bills enough that the rate decides.
 */
export async function bill(office, ...submissions) {
  const text = claimFile(submissions.map((each) => ({ billed: 900, ...each })));
  const waiting = [...submissions];
  let current;
  const segments = text.split('~\n').flatMap((segment) => {
    if (segment.startsWith('CLM')) {
      current = waiting.shift();
      return [segment, current.contract && `CN1*09***${current.contract}`];
    }
    if (!segment.startsWith('HI')) return segment;
    const { note, second } = current;
    return [note && `NTE*ADD*${note}`, second ? `${segment}*ABF:${second}` : segment];
  });
  const known = new Set((await claimsOf(office)).map(({ claimNumber }) => claimNumber));
  await office.run('submit', office.write('sent.837', edited(`${segments.filter(Boolean).join('~\n')}~\n`)));
  return (await claimsOf(office)).filter(({ claimNumber }) => !known.has(claimNumber));
}

export const nets = (claims) => claims.map(({ net }) => net).join(' ');

export async function exported(office, kind, start) {
  return (await office.command('export', kind)).stdout.split(/\r?\n/).filter((line) => line.startsWith(start));
}

/** The row and column of each problem. */
export const refusedAt = (loading) =>
  loading.then(
    () => 'accepted',
    ({ problems }) => problems.map(({ row, column }) => `${row} ${column}`).join(', '),
  );
