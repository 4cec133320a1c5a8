import { join } from 'node:path';
import { emptyDatabaseUrl, Office } from '../support/office';
import { claimboard } from '../support/processes';

test('a payment of 0.1.0 can be renumbered, and a refund of its balance undone', async () => {
  const DATABASE_URL = await emptyDatabaseUrl();
  await claimboard(['restore', join(__dirname, '../released/0.1.0/database.backup')], { DATABASE_URL });
  const office = (await Office.open({ DATABASE_URL })).on('2026-12-01');
  try {
    const { payments } = await office.run('ap', 'renumber', '1', '--check-number', '7001', '--note', 'Typo');
    expect(payments).toMatchObject([{ payment: 1, checkNumber: '7001' }]);
    expect((await office.run('remittances', 'list')).find(({ payment }) => payment === 1).traceNumber).toBe('100001');
    await office.run('ap', 'refund', '--board', '25B', '--provider', '10045', '--amount', '4', '--check-number', '5');
    expect(await office.run('ap', 'undo', '1', '--note', 'Bounced')).toMatchObject({ owed: '14.62' });
    expect((await office.run('verify')).findings).toEqual([]);
  } finally {
    await office.close();
  }
});
