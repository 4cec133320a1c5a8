import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cycle, newest835, only, paid } from './payments/support';
import { claimsOf, family, send, told } from './support/claims';
import { emptyDatabaseUrl, EXAMPLE, Office } from './support/office';
import { claimboard } from './support/processes';

const RELEASED = join(__dirname, 'released');
const versions = readdirSync(RELEASED).filter((name) => /^\d/.test(name));

// Each database holds the demo's weeks and a correction whose split is held: see scripts/release.js.
test.each(versions)('a database of version %s opens whole, and the work goes on', async (version) => {
  const DATABASE_URL = await emptyDatabaseUrl();
  await claimboard(['restore', join(RELEASED, version, 'database.backup')], { DATABASE_URL });
  const office = (await Office.open({ DATABASE_URL })).on('2026-12-01');
  try {
    expect((await office.run('verify')).findings).toEqual([]);
    // 34 claims; 4 splits; reversals for a wrong client, a straggler, the state's rejection and the correction.
    // Since 0.1.0 the demo ends with five more, which draw a grant of 300.00 and are not paid yet.
    const hasGrant = version !== '0.1.0';
    expect(await claimsOf(office)).toHaveLength(hasGrant ? 47 : 42);
    expect(await family(office, '10000000070')).toEqual(['payable 60.00', 'reversal NONUN -60.00', 'held NONBA 45.00']);
    expect((await office.run('claims', 'show', '10000000070')).explanation.price).toContain('$20.00 a unit');

    const issued = (await office.run('remittances', 'list')).find(
      (it) => it.upi === '10045' && it.issueDate === '2026-11-23',
    );
    const { written: files } = await office.run('remittances', 'copy', String(issued.payment), '--out', office.folder);
    expect(readFileSync(files.find((path) => path.endsWith('.835')))).toEqual(
      readFileSync(join(RELEASED, version, 'last.835')),
    );

    await office.run('submit', join(EXAMPLE, 'counseling-5010.837'));
    expect((await send(office, { date: '2026-10-05' }, { date: '2026-11-20' })).map(told)).toEqual([
      'denied DUPLC',
      'payable 90.00',
    ]);
    await office.run('claims', 'release', '1000000007A');
    // The new 90.00 and the split's 45.00, less reversals of 50.00 and 60.00 and the forwarded 14.62.
    expect(paid(await cycle(office, '2026-12-08'))).toEqual([`25B 10045 ${hasGrant ? '310.38' : '10.38'}`]);
    expect(only(newest835(office), 'PLB').join()).toMatch(/\*FB:[^*]+\*14\.62$/);
    expect((await office.run('verify')).findings).toEqual([]);
  } finally {
    await office.close();
  }
});
