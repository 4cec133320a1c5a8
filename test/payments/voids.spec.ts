import { readFileSync } from 'node:fs';
import { refusal } from '../corrections/story';
import { deskStory } from './desk';
import { claimsIn, enter, newest835, outFolder, processingOf, splitOf } from './support';

deskStory(
  'a wrong payment is voided before its check, and one check pays what is right',
  async (office, desk) => {
    await desk.byAuditor();
    const claim = await enter(office, '05', { units: 400_000, billed: 1_000_000 });
    await desk.week();
    await desk.correct(claim, '4');
    await desk.week();
    expect(await desk.owed()).toEqual(['8910.00']);

    expect(await desk.void(1)).toMatchObject({
      payments: [
        { payment: 1, status: 'void' },
        { payment: 2, status: 'void' },
      ],
      warnings: ['Tell the auditor not to pay payment 1, of $9,000.00, on register 1.'],
    });
    expect(await desk.owed()).toEqual([]);
    expect(await refusal(desk.void(2))).toBe('ALREADY_VOIDED');
    expect(await refusal(desk.post('1,7001,,'))).toBe('BAD_ROWS');
    expect((await office.run('verify')).ok).toBe(true);

    await desk.today();
    expect(await desk.post('1,,,', '3,7001,,')).toMatchObject({ posted: [{ payment: 3 }], warnings: [{ row: 2 }] });
    expect(await desk.today()).toEqual(['90.00']);
    expect(claimsIn(newest835(office))).toEqual([`${claim} 1 9000`, `${claim} 22 -9000`, `${splitOf(claim)} 1 90`]);
    expect(await refusal(desk.void(3))).toBe('ALREADY_ISSUED');

    const [sheet, page] = (await office.run('ap', 'copy', '1', '--out', outFolder(office))).written;
    expect(readFileSync(sheet, 'utf8').trim().split('\n')).toHaveLength(1);
    expect(readFileSync(page, 'utf8')).toContain('of $9,000.00, was voided on 2026-11-16');
    expect(await office.run('audit', 'trail', '--action', 'payment.void')).toHaveLength(2);
  },
  { pyx12: true },
);

deskStory('a posted payment goes back to F, and the sequence does not use its number again', async (office, desk) => {
  const claim = await enter(office, '05');
  await desk.untilPosted();
  await office.run('medicaid', 'extract', '--out', office.folder);
  expect((await desk.void(1)).warnings).toEqual([
    expect.stringContaining('Stop check 100001'),
    expect.stringContaining('1 went to the state'),
  ]);
  expect(await processingOf(office, claim)).toBe('F');
  expect((await office.run('reports', 'run', 'spending')).totals).toMatchObject({ unpaid: '90.00', paid: '0.00' });
  expect((await office.run('remit', '--out', outFolder(office))).issued).toEqual([]);
  expect(await desk.week()).toEqual(['90.00']);
  expect(await office.run('claims', 'show', claim)).toMatchObject({ checkNumber: '100002', stateStatus: 'sent' });
});

deskStory('a void payment gives back the balance and the refund that it took up', async (office, desk) => {
  const claim = await enter(office, '05');
  await desk.week();
  await desk.reverse(claim);
  await desk.week();
  await desk.refund('30');
  await enter(office, '06');
  await desk.untilPosted();
  await desk.void(3);
  expect(await desk.owed()).toEqual(['60.00']);
  expect(await desk.week()).toEqual(['30.00']);
  expect(desk.plb()).toBe('FB:NOPAY0000002 90 72:5521 -30');
});

deskStory(
  'a write-off of money that was never paid is undone, and a refund of it is returned',
  async (office, desk) => {
    await desk.byAuditor();
    const claim = await enter(office, '05');
    await desk.week();
    await desk.reverse(claim);
    await desk.week();
    await desk.writeOff('70');
    await desk.refund('20');
    await desk.void(2);
    expect(await desk.settlements()).toEqual(['writeOff 70.00', 'refund 20.00']);
    await desk.void(1);
    expect(await desk.settlements()).toEqual(['writeOff 70.00', 'refund 20.00', 'writeOff -70.00']);
    await desk.today();
    await desk.post('3,7001,,');
    expect(await desk.today()).toEqual(['20.00']);
  },
);

deskStory('a write-off of money that was paid outlasts the void of its short week', async (office, desk) => {
  const claim = await enter(office, '05');
  await desk.week();
  await desk.reverse(claim);
  await desk.untilPosted();
  await desk.writeOff('90');
  await desk.void(2);
  await enter(office, '06');
  expect(await desk.week()).toEqual(['90.00']);
});

deskStory('a void and a run at the same moment pay the claim once', async (office, desk) => {
  for (const day of ['05', '06', '07', '08']) {
    await enter(office, day);
    await desk.untilPosted();
    const [{ payment }] = await office.run('ap', 'payments');
    const [, ...voids] = await Promise.all([desk.today(), refusal(desk.void(payment)), refusal(desk.void(payment))]);
    expect(['ALREADY_ISSUED,ALREADY_ISSUED', 'ALREADY_VOIDED,not refused']).toContain(String(voids.sort()));
    await desk.today();
  }
  expect((await office.run('remittances', 'list')).map(({ amount }) => amount)).toEqual(Array(4).fill('90.00'));
});
