import { readFileSync } from 'node:fs';
import { Clock } from '#kernel';
import { refusal } from '../corrections/story';
import { deskStory } from './desk';
import {
  ALDER,
  BOARDS,
  COUNSELING,
  cycle,
  enter,
  filesOf,
  newest835,
  only,
  outFolder,
  paid,
  PROVIDERS,
} from './support';

const sellTo = (office, vendor, taxId, account) =>
  office.load(
    'providers',
    `${PROVIDERS},vendor,vendor_name,vendor_tax_id,bank_routing,bank_account`,
    `${COUNSELING},5010,${vendor},${vendor} VENDOR,${taxId},${account && '041000124'},${account}`,
  );
const withBank = (office) =>
  office.load('boards', `${BOARDS},bank_routing,bank_account`, `${ALDER},auditor,044000037,9`);

deskStory('an EFT goes to the account of the payee that the register named', async (office, desk) => {
  await withBank(office);
  await sellTo(office, 'OLD', '311111111', '1111');
  await enter(office, '05');
  await desk.week();
  await sellTo(office, 'NEW', '322222222', '2222');
  expect((await desk.post('1,7001,,EFT')).warnings).toMatchObject([{ message: expect.stringContaining('OLD VENDOR') }]);
  await desk.today();
  expect(only(newest835(office), 'BPR', 'N1').join()).toMatch(/DA\*1111\*.*N1\*PE\*OLD VENDOR/);

  await enter(office, '06');
  await office.run('reports', 'extract', 'claims', '--format', 'csv', '--out', outFolder(office));
  const rows = readFileSync(filesOf(office, /^claims.*csv$/)[0], 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  expect(rows.map((row) => [1, 11].map((at) => row.split(',')[at]).join())).toEqual([
    'OLD VENDOR,OLD',
    'NEW VENDOR,NEW',
  ]);
  await desk.week();
  await desk.post('2,7002,,');
  await desk.today();
});

deskStory("an EFT is refused when the only account on file is another payee's", async (office, desk) => {
  await withBank(office);
  await sellTo(office, 'OLD', '311111111', '');
  await enter(office, '05');
  await desk.week();
  await sellTo(office, 'NEW', '322222222', '2222');
  expect(await refusal(desk.post('1,7001,,EFT'))).toBe('BAD_ROWS');
  await desk.void(1);
  await desk.today();
  await desk.post('2,7001,,EFT');
  await desk.today();
  expect(only(newest835(office), 'BPR', 'N1').join()).toMatch(/DA\*2222\*.*N1\*PE\*NEW VENDOR/);
});

deskStory("staff are warned until one vendor's debt is no longer taken from another", async (office, desk) => {
  const warned = [expect.stringMatching(/paid to OLD VENDOR.*payments to NEW VENDOR/)];
  const preview = async () => (await office.run('ap', 'finalize', '--preview')).warnings;
  await sellTo(office, 'OLD', '311111111', '');
  const claim = await enter(office, '05');
  await desk.week();
  await sellTo(office, 'NEW', '322222222', '');
  expect(await preview()).toEqual([]);
  await desk.reverse(claim);
  expect(await preview()).toEqual(warned);
  await desk.week();
  await enter(office, '06', { units: 1000 });
  expect(await cycle(office, '2026-11-23')).toMatchObject({ warnings: warned, register: { warnings: warned } });
  expect(readFileSync(filesOf(office, /^register.*html$/).at(-1), 'utf8')).toContain('paid to OLD VENDOR');
  await desk.refund('67.50');
  expect(await preview()).toEqual([]);
});

deskStory('a check is dated from its register to 60 days ahead', async (office, desk) => {
  await desk.byAuditor();
  await enter(office, '05');
  await desk.week();
  for (const date of ['2026-11-08', '2027-01-09']) expect(await refusal(desk.post(`1,7001,${date},`))).toBe('BAD_ROWS');
  await desk.post('1,7001,2027-01-08,');
  await desk.today();
});

deskStory("no step is dated before the board's last run", async (office, desk) => {
  const claim = await enter(office, '05');
  await desk.week();
  await desk.reverse(claim);
  office.on('2026-11-08');
  const out = ['--out', outFolder(office)];
  for (const step of [
    ['cycle', ...out],
    ['ap', 'finalize'],
    ['ap', 'register'],
    ['ap', 'post'],
    ['remit', ...out],
  ]) {
    expect(await refusal(office.run(...step))).toBe('BACKDATED');
  }
  expect(await refusal(office.run('cycle', '--board', '48B', ...out))).toBe('not refused');
  expect(await desk.week()).toEqual(['0.00']);
});

deskStory('a run under a mistyped year does not stop those on the real date', async (office) => {
  await enter(office, '05');
  await cycle(office, '2962-11-09');
  await enter(office.on('2026-10-07'), '06');
  expect(paid(await cycle(office, new Clock().today()))).toEqual(['25B 10045 90.00']);
});

deskStory("a denied claim's history does not say that it was paid", async (office, desk) => {
  const claim = await enter(office, '05', { modifiers: [] });
  await desk.week();
  const { history } = await office.run('claims', 'show', claim);
  expect(history.map(({ action }) => action)).toEqual(['receive', 'finalize', 'post']);
  expect(history.map(({ summary }) => summary).join()).not.toMatch(/paid/);
});
