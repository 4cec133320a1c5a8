import { submit } from '../files/support';
import { numbersOf } from '../medicaid/support';
import { Office } from '../support/office';
import { withBody } from '../support/x12-files';

const claimFile = (control, frequency, original, lines) =>
  withBody(`HL*2*1*22*0\nSBR*P*18*******ZZ\nNM1*IL*1*SAMPLE*CHILD****MI*4100004\nDMG*D8*20120521*M
    NM1*PR*2*BOARD*****PI*25B\nCLM*${control}*${lines.length * 70}***53:B:${frequency}*Y*A*Y*Y
    ${original ? `REF*F8*${original}` : ''}\nHI*ABK:F329
    ${lines.map((day, at) => `LX*${at + 1}\nSV1*HC:H0004:HE*70*UN*2***1\nDTP*472*D8*202610${day}\nREF*6R*${control}${day}`).join('\n')}`);

it('reconciles replacements, voids and corrected charges', async () => {
  const office = await Office.withReference();
  try {
    office.on('2026-11-02');
    await submit(office, claimFile('R', 1, '', [12]));
    await submit(office, claimFile('V', 1, '', [14]));
    const number = await numbersOf(office);
    // The first line is now 95.00, and the second is new.
    const replacement = claimFile('R', 7, number.R12, [12, 13]).replace('*140*', '*165*').replace('*70*UN', '*95*UN');
    await submit(office, replacement);
    await submit(office, claimFile('V', 8, number.V14, [14]));
    await office.run('claims', 'correct', (await numbersOf(office)).R13, '--reason', 'MCDBA', '--billed', '60');

    const { rows } = await office.run('reports', 'run', 'reconciliation');
    const figures = Object.fromEntries(rows.map(({ step, lines, amount }) => [step, [lines, amount]]));
    expect(figures).toMatchObject({
      'Received in files': [5, '375.00'],
      'Replacements and voids of earlier lines': [-2, '-165.00'],
      'Charges changed before finalizing': [null, '15.00'],
      'Subtotal: claims': [3, '225.00'],
      Denied: [-1, '-70.00'],
      'Subtotal: owed to providers': [2, '90.00'],
    });
  } finally {
    await office.close();
  }
});
