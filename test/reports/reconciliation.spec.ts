import { DatabaseService } from '#database';
import { MEMBER_COLUMNS, submit } from '../files/support';
import { numbersOf } from '../medicaid/support';
import { Office } from '../support/office';
import { withBody } from '../support/x12-files';

const claimFile = (control, frequency, original, lines) =>
  withBody(`HL*2*1*22*0\nSBR*P*18*******ZZ\nNM1*IL*1*SAMPLE*CHILD****MI*4100004\nDMG*D8*20120521*M
    NM1*PR*2*BOARD*****PI*25B\nCLM*${control}*${lines.length * 70}***53:B:${frequency}*Y*A*Y*Y
    ${original ? `REF*F8*${original}` : ''}\nHI*ABK:F329
    ${lines.map((day, at) => `LX*${at + 1}\nSV1*HC:H0004:HE*70*UN*2***1\nDTP*472*D8*202610${day}\nREF*6R*${control}${day}`).join('\n')}`);

const UNEXPLAINED = 'Unexplained, which must be zero';
const MOVED = 'Rejected in one period and taken in another';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

async function figures(...filter) {
  const { rows } = await office.run('reports', 'run', 'reconciliation', ...filter);
  return Object.fromEntries(rows.map(({ step, lines, amount }) => [step, [lines, amount]]));
}

it('reconciles replacements, voids and corrected charges', async () => {
  await submit(office, claimFile('R', 1, '', [12]));
  await submit(office, claimFile('V', 1, '', [14]));
  const number = await numbersOf(office);
  // The first line is now 95.00, and the second is new.
  const replacement = claimFile('R', 7, number.R12, [12, 13]).replace('*140*', '*165*').replace('*70*UN', '*95*UN');
  await submit(office, replacement);
  await submit(office, claimFile('V', 8, number.V14, [14]));
  await office.run('claims', 'correct', (await numbersOf(office)).R13, '--reason', 'MCDBA', '--billed', '60');

  expect(await figures()).toMatchObject({
    'Received in files': [5, '375.00'],
    'Replacements and voids of earlier lines': [-2, '-165.00'],
    [UNEXPLAINED]: [0, '0.00'],
    'Charges changed before finalizing': [null, '15.00'],
    'Subtotal: claims': [3, '225.00'],
    Denied: [-1, '-70.00'],
    'Subtotal: owed to providers': [2, '90.00'],
  });
});

it('counts a line that a replacement moves to another day as replaced and re-entered', async () => {
  await submit(office, claimFile('R', 1, '', [12]));
  await submit(office, claimFile('R', 7, (await numbersOf(office)).R12, [12]).replace('20261012', '20261015'));
  expect(await figures()).toMatchObject({
    'Replacements and voids of earlier lines': [-1, '-70.00'],
    [UNEXPLAINED]: [0, '0.00'],
    'Entered by hand or re-entered': [1, '70.00'],
  });
});

it('explains a rejected line that is taken when its file is sent again in a later period', async () => {
  const file = claimFile('L', 1, '', [12]).replace('4100004', '77');
  await submit(office, file);
  await office.load('members', MEMBER_COLUMNS, '77,SAMPLE,CHILD,2012-05-21,M');
  await submit(office.on('2026-11-10'), file);
  expect(await figures('--to', '2026-11-08')).toMatchObject({ [UNEXPLAINED]: [0, '0.00'], [MOVED]: [-1, '-70.00'] });
  expect(await figures('--from', '2026-11-09')).toMatchObject({ [UNEXPLAINED]: [0, '0.00'], [MOVED]: [1, '70.00'] });
});

it('shows an accepted line that the ledger has lost', async () => {
  await submit(office, claimFile('R', 1, '', [12, 13]));
  await office.get(DatabaseService).execute(`DELETE FROM claims WHERE line_control_number = 'R13'`);
  expect(await figures()).toMatchObject({
    'Replacements and voids of earlier lines': [0, '0.00'],
    [UNEXPLAINED]: [-1, '-70.00'],
  });
});
