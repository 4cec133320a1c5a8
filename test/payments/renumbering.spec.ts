import { readFileSync } from 'node:fs';
import { refusal } from '../corrections/story';
import { deskStory } from './desk';
import { enter, newest835, only, outFolder } from './support';

const traceOf = (office, upi?) => only(newest835(office, '25B', upi), 'TRN')[0].split('*')[2];

async function twoProviders(office, desk) {
  await desk.byAuditor();
  const claim = await enter(office, '05');
  await enter(office, '06', { upi: '10078' });
  await desk.week();
  return claim;
}

deskStory('a mistyped number is mended before the 835, and is free for its own check', async (office, desk) => {
  const claim = await twoProviders(office, desk);
  expect(await refusal(desk.renumber(1, '7001'))).toBe('NO_CHECK');
  await desk.post('1,7002,,');
  for (const bad of ['70*1', '000', 'NOPAY0000001', '7'.repeat(31)]) {
    expect(await refusal(desk.renumber(1, bad))).toBe('INVALID');
  }
  expect(await desk.renumber(1, '7001')).toMatchObject({ payments: [{ checkNumber: '7001' }], warnings: [] });
  expect(await refusal(desk.renumber(1, '7001'))).toBe('ALREADY_POSTED');
  await desk.post('2,7002,,');
  await desk.today();
  expect([traceOf(office), traceOf(office, '10078')]).toEqual(['7001', '7002']);
  expect((await office.run('claims', 'show', claim)).checkNumber).toBe('7001');

  const [sheet, page] = (await office.run('ap', 'copy', '1', '--out', outFolder(office))).written;
  expect(readFileSync(sheet, 'utf8')).toContain('90.00,7001,2026-11-09,CHK\n');
  expect(readFileSync(page, 'utf8')).toContain('7002 of 2026-11-09');
  expect(await office.run('ap', 'post', '--checks', sheet)).toMatchObject({ posted: [], warnings: [] });
});

deskStory('two numbers are swapped after their 835s, which stay as they were', async (office, desk) => {
  await twoProviders(office, desk);
  await desk.post('1,7002,,', '2,7001,,');
  await desk.today();
  const [before] = await office.run('remittances', 'list', '--provider', '10045');
  expect(await refusal(desk.renumber(1, '07001'))).toBe('NUMBER_USED');
  expect(await refusal(desk.renumber(1, '7003', '--swap'))).toBe('INVALID');
  const { payments, warnings } = await desk.renumber(1, '7001', '--swap');
  expect([payments.map((each) => each.checkNumber), warnings.length]).toEqual([['7001', '7002'], 2]);
  expect(await office.run('remittances', 'list', '--provider', '10045')).toEqual([
    { ...before, checkNumber: '7001', traceNumber: '7002' },
  ]);
});

deskStory("a payee's 835s never repeat a number, though its next check has the mistyped one", async (office, desk) => {
  await desk.byAuditor();
  await enter(office, '05');
  await desk.week();
  await desk.post('1,7002,,');
  await enter(office, '06');
  await desk.week();
  await desk.renumber(1, '7001');
  await desk.post('2,7002,,');
  await desk.today();
  expect(traceOf(office)).toBe('7002-2');
});

deskStory('a lost check is reissued, and neither of its numbers is used again', async (office, desk) => {
  await enter(office, '05');
  await desk.week();
  desk.nextWeek();
  for (const date of ['2026-11-08', '2027-01-16']) {
    expect(await refusal(desk.renumber(1, '100002', '--check-date', date))).toBe('INVALID');
  }
  await desk.renumber(1, '100002', '--check-date', '2026-11-16');
  const finance = await office.as('finance', { board: '25B' });
  expect((await finance.get('/v1/payments/1')).body.changes).toMatchObject([
    { kind: 'reissue', oldNumber: '100001', oldDate: '2026-11-09', newNumber: '100002', note: 'A slip' },
  ]);
  await enter(office, '06');
  await desk.week();
  expect(traceOf(office)).toBe('100003');
  expect(await refusal(desk.renumber(2, '100001'))).toBe('NUMBER_USED');
});

deskStory("a void payment's number is taken from the auditor with a warning", async (office, desk) => {
  await twoProviders(office, desk);
  await desk.post('1,7002,,');
  await desk.void(1);
  await desk.today();
  expect((await desk.post('2,7002,,', '3,7003,,')).warnings).toMatchObject([{ row: 2, column: 'check_number' }]);
  await desk.today();
});
