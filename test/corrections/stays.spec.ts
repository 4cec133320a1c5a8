import { cycle } from '../payments/support';
import { withStays } from '../support/stays';
import { freed, paying, standing, story } from './story';

story('a stay that is only shortened is as timely as it was, and a longer one is not', async (office) => {
  const stay = await withStays(office);
  const replaces = await stay(11);
  expect(await standing(office)).toEqual(['payable 1100.00']);
  await cycle(office, '2026-11-09');
  office.on('2027-11-10');
  await stay(10, { replaces });
  expect(await standing(office)).toEqual(['payable 1000.00']);
  await stay(12, { replaces });
  expect((await standing(office)).at(-1)).toBe('denied NONYO');
});

story('a stay with no line control number is the same stay without its first day', async (office) => {
  const stay = await withStays(office);
  const replaces = await stay(10, { line: '' });
  await cycle(office, '2026-11-09');
  office.on('2027-11-10');
  await stay(9, { line: '', from: '2026-10-02', replaces });
  expect(await standing(office)).toEqual(['payable 900.00']);
});

story('a stay that was extended over the next one is freed when that is voided', async (office, claims) => {
  const stay = await withStays(office);
  const next = { control: 'T', from: '2026-10-03' };
  const [replaces, voids] = [await stay(2), await stay(3, next)];
  const extended = await stay(5, { replaces });
  await stay(3, { ...next, voids });
  expect(await freed(office)).toEqual([extended]);
  await claims('refresh', extended);
  expect(await paying(office)).toEqual(['payable 200.00', 'payable 300.00']);
});
