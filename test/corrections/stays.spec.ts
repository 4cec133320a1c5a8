import { addDays } from '#kernel';
import { cycle } from '../payments/support';
import { claimsOf, LOCAL } from '../support/claims';
import { COUNSELING, edited, withBody } from '../support/x12-files';
import { freed, paying, standing, story } from './story';

/** A day pays 100.00. Gives the function that sends a stay, and the newest claim's number. */
async function withStays(office) {
  await office.load('procedures', 'procedure,description,system,modifiers', 'H0018,Residential day,AD,HF');
  await office.load('rates', 'contract,procedure,from,rate', 'N45,H0018,2025-07-01,100.00');
  return async (days, { from = '2026-10-01', control = 'S', line = 'REF*6R*L1', replaces = '', voids = '' } = {}) => {
    const dates = [from, addDays(from, days)].map((date) => date.replaceAll('-', '')).join('-');
    const body = `HL*2*1*22*0\nSBR*P*18*******ZZ\nNM1*IL*1*SAMPLE*LOCAL****MI*${LOCAL}\nNM1*PR*2*BOARD*****PI*25B
      CLM*${control}*${days * 100}***86:A:${voids ? 8 : replaces ? 7 : 1}**A*Y*Y\nDTP*434*RD8*${dates}\nCL1*3*1*01
      ${replaces || voids ? `REF*F8*${replaces || voids}` : ''}\nHI*ABK:F1020
      LX*1\nSV2*1002*HC:H0018:HF*${days * 100}*DA*${days}\n${line}`;
    await office.run('submit', office.write('stay.837', withBody(body, edited(COUNSELING, [/X222A1/g, 'X223A2']))));
    return (await claimsOf(office)).at(-1).claimNumber;
  };
}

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
  expect(await paying(office)).toEqual(['payable 500.00']);
});
