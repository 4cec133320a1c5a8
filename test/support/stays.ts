import { addDays } from '#kernel';
import { claimsOf, LOCAL, payerText } from './claims';
import { COUNSELING, edited, withBody } from './x12-files';

const NPIS = { 10045: '1999000452', 10078: '1999000783' };

/**
 * Adds H0018, and H0019 which needs an authorization, at 100.00 a day on every contract. Gives the function that sends a
 * stay of so many nights, billed at 100.00 a day, and gives the newest claim's number.
 */
export async function withStays(office) {
  await office.load(
    'procedures',
    'procedure,description,system,modifiers,medicaid_modifiers,authorization_required',
    'H0018,Residential day,AD,HF,HF,no',
    'H0019,Long residential day,AD,HF,HF,yes',
  );
  const rates = ['N45', 'M45', 'N78', 'G78'].flatMap((contract) =>
    ['H0018', 'H0019'].map(
      (procedure) => `${contract},${procedure},${contract === 'G78' ? '2026-10-01' : '2025-07-01'},100.00`,
    ),
  );
  await office.load('rates', 'contract,procedure,from,rate', ...rates);
  return async (nights, stay = {}) => {
    const { from = '2026-10-01', days = nights, billed = days * 100, control = 'S', line = 'REF*6R*L1' } = stay;
    const {
      uci = LOCAL,
      upi = '10045',
      procedure = 'H0018',
      status = '01',
      admitted,
      payers = [],
      replaces,
      voids,
    } = stay;
    const [first, last, admission] = [from, addDays(from, nights), admitted].map((date) => date?.replaceAll('-', ''));
    const body = [
      `HL*2*1*22*0\nSBR*${'PST'[payers.length]}*18*******ZZ\nNM1*IL*1*SAMPLE*CLIENT****MI*${uci}\nNM1*PR*2*BOARD*****PI*25B`,
      `CLM*${control}*${billed}***86:A:${voids ? 8 : replaces ? 7 : 1}**A*Y*Y\nDTP*434*RD8*${first}-${last}`,
      admission && `DTP*435*D8*${admission}`,
      `CL1*3*1*${status}`,
      (replaces ?? voids) && `REF*F8*${replaces ?? voids}`,
      stay.authorization && `REF*G1*${stay.authorization}`,
      'HI*ABK:F1020',
      ...payers.flatMap(payerText),
      `LX*1\nSV2*1002*HC:${procedure}:HF*${billed}*DA*${days}`,
      line,
    ];
    const envelope = edited(COUNSELING, [/X222A1/g, 'X223A2']).replace(NPIS[10045], NPIS[upi]);
    const text = withBody(body.filter(Boolean).join('\n'), envelope.replace('REF*1G*10045', `REF*1G*${upi}`));
    const { files } = await office.run('submit', office.write('stay.837', text));
    expect(files[0].problems.filter(({ level }) => level !== 'warning')).toEqual([]);
    return (await claimsOf(office)).at(-1).claimNumber;
  };
}
