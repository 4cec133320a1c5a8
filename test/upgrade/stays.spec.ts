import { standing } from '../corrections/story';
import { extract } from '../medicaid/support';
import { cycle, only } from '../payments/support';
import { LOCAL } from '../support/claims';
import { withStays } from '../support/stays';
import { upgradedOffice } from './support';

// make-stays-backup.js has three stays of ten days at 100.00. Medicaid ends after five days of the first. The second
// moves to Medicaid after five, and 0.1.0 left those days unpaid. The third is covered for its last four.

test("0.1.0's stays go to the state for their paid days, and only the one that was paid too little is cut", async () => {
  const office = await upgradedOffice('stays.backup');
  try {
    expect(await standing(office)).toEqual(['payable MBRIN 500.00', 'payable MBRIN 500.00', 'payable MBRIN 400.00']);
    expect(only((await extract(office)).texts[0].split('~\n'), 'DTP')).toEqual([
      'DTP*472*RD8*20260926-20260930',
      'DTP*472*RD8*20261002-20261005',
    ]);
    expect(await office.run('reprocess', '--apply')).toMatchObject({ changed: 1, skipped: 0, netChange: '500.00' });
    await cycle(office, '2026-12-28');
    expect(await office.run('reprocess')).toMatchObject({ changed: 0, updated: 0 });
    expect(await office.run('verify')).toMatchObject({ ok: true });
  } finally {
    await office.close();
  }
});

test("a replacement of a 0.1.0 stay is judged by today's shipped rules", async () => {
  const office = await upgradedOffice('stays.backup');
  try {
    const stay = await withStays(office);
    const payers = [{ paid: 100, cas: ['CO 45 800', 'PR 2 100'] }];
    await stay(10, { from: '2026-09-26', uci: LOCAL, control: 'LOCAL', replaces: '10000000020', payers });
    expect((await standing(office)).slice(1)).toEqual([
      'payable OTHPD 50.00',
      'payable MBRIN 400.00',
      'payable OTHPD 50.00',
    ]);
  } finally {
    await office.close();
  }
});
