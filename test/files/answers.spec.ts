import { Office } from '../support/office';
import { COUNSELING, edited, RECOVERY, withSets } from '../support/x12-files';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
import { asTest, segments, submit } from './support';

const piped = (text) => text.replace(/[*:~]/g, (old) => '|>!'['*:~'.indexOf(old)]);

const FILES = [
  COUNSELING + RECOVERY,
  COUNSELING.replace('IEA*1', `${/^GS[^]*^GE.*\n/m.exec(RECOVERY)[0]}IEA*2`),
  withSets(COUNSELING, COUNSELING.replace('SE*303', 'SE*3'), edited(COUNSELING, ['*CH~', '*RP~'])),
  piped(COUNSELING).replace('SAMPLE|MEDICAID', 'MU*ÑOZ~A:B|RENÉE^').replace('|A01|', '|A*01~|').replace('B1S1', '~'),
  edited(
    COUNSELING,
    ['SAMPLE*MEDICAID', `${'X'.repeat(99)}*李`],
    ['CLM*A02', 'CLM*'],
    ['MI*4100002', 'MI*'],
    ['A04*175', 'A04*-1.5'],
  ),
  edited(
    COUNSELING,
    [/20261005/g, '2026'],
    ['XX*1999000452', 'XX*1'],
    ['EI*318000045', 'EI*1'],
    ['A03*100', 'A03*one'],
  ),
  edited(COUNSELING, ['HL*3*1', 'HL*3*2'], ['N3*45', 'é*45'], ['BHT*0019*00', 'BHT*0019*XX']),
  edited(RECOVERY, ['NM1*85', 'NM1*99'], ['ST*837*0001', 'ST*837*1']),
  edited(RECOVERY, [/X098A1/g, 'X097']),
  edited(COUNSELING, [/X222A1/g, 'X224A2']),
  edited(COUNSELING, ['ST*837', 'ST*835'], ['GS*HC', 'GS*HP']),
];

const answers = [];
let office;
beforeAll(async () => {
  office = await Office.withReference();
  for (const content of FILES) {
    const { texts } = await submit(office, asTest(content));
    answers.push(...Object.values(texts).flat());
  }
});
afterAll(() => office.close());

it('writes plain X12 whose counts are right, whatever was sent', () => {
  expect(answers.length).toBe(20);
  for (const text of answers) {
    expect(text).toMatch(/^ISA.{102}~\n([A-Z][A-Z0-9]{1,2}\*[ -}]*[^*:~]~\n)+$/);
    for (const [set, count] of text.matchAll(/^ST\*[^]*?^SE\*(\d+)/gm))
      expect(set.split('\n').length).toBe(Number(count));
    expect(segments(text, 'IEA')[0]).toBe(`IEA*${segments(text, 'GS').length}*${text.slice(90, 99)}`);
  }
});

it('gives each set a 277CA with its own totals', () => {
  const ofThreeSets = answers.findLast(
    (text) => segments(text, 'ST').join() === 'ST*277*0001*005010X214,ST*277*0002*005010X214',
  );
  // The second set is rejected whole, and the third does not ask for payment.
  expect(segments(ofThreeSets, 'QTY')).toEqual([
    'QTY*90*16',
    'QTY*AA*2',
    'QTY*QA*16',
    'QTY*QC*2',
    'QTY*AA*18',
    'QTY*QC*18',
  ]);
});

(X12VALID ? it : it.skip)('is accepted by pyx12', () => {
  const paths = answers.map((text, index) => office.write(`answer-${index}.txt`, text));
  expectPyx12ToAccept(paths);
});
