import { edited, readClaims, RECOVERY, submissionsOf, withBody, COUNSELING } from '../support/x12-files';

const SUBSCRIBER = `HL*2*1*22*0
  SBR*S*18*******ZZ
  NM1*IL*1*SAMPLE*MEDICAID*Q***MI*4100001
  DMG*D8*19800314*F
  NM1*PR*2*MACSIS*****PI*MACSIS`;
const otherPayer = (amount) => `SBR*P*18*******CI
  ${amount}
  OI***Y***Y
  NM1*IL*1*HOLDER*OTHER****MI*OTHER1
  NM1*PR*2*CARRIER*****PI*55555`;
const line = (billed, more = '') => `LX*1\nSV1*HC:H0004:HE*${billed}*UN*1***1\nDTP*472*D8*20261005\n${more}`;
const paid = (amount) => `SVD*55555*${amount}*HC:H0004**1\nDTP*573*D8*20261020\n`;
const claim = (...parts) => [SUBSCRIBER, 'CLM*C1*30***53:B:1*Y*A*Y*Y', 'HI*ABK:F329', ...parts].join('\n');
const otherCarrier = async (content) => (await submissionsOf(content))[0].lines.map((read) => read.otherCarrier);

it('reads a 4010 submission', async () => {
  expect((await submissionsOf(RECOVERY))[0]).toEqual({
    form: 'professional',
    transactionType: 'CH',
    madeAt: '2026-11-02T09:00:00',
    billingProvider: {
      name: 'SAMPLE RECOVERY HOUSE',
      npi: null,
      upi: '000000010078',
      taxId: '318000078',
      site: { id: null, zip: '432150078', street: '78 OAK ST' },
    },
    subscriber: { id: '4100001', lastName: 'SAMPLE', firstName: 'MEDICAID', middleName: '', birthDate: '1980-03-14' },
    patientIsDependent: false,
    payerOrder: 'S',
    patientControlNumber: 'B01',
    billed: 8000,
    place: '53',
    frequency: '1',
    originalClaimNumber: null,
    authorizationNumber: null,
    diagnoses: ['F329'],
    carrierIndicator: '3',
    lines: [
      {
        lineControlNumber: 'B01L1',
        from: '2026-10-05',
        to: '2026-10-05',
        procedure: 'H0005',
        modifiers: ['HF'],
        revenueCode: null,
        billed: 8000,
        quantity: 8000,
        measure: 'units',
        place: null,
        otherCarrier: 2000,
        otherPayers: [expect.objectContaining({ order: 'P', paid: 2000, adjustments: [], outcome: 'unknown' })],
        diagnosisPointers: null,
        discharged: false,
        particulars: expect.objectContaining({ practitioner: null, payerId: 'MACSIS' }),
      },
    ],
  });
});

it('keeps the member, the provider and the references through every loop of the 5010 guide', async () => {
  const address = 'N3*1 MAIN ST\nN4*COLUMBUS*OH*43215';
  const content = withBody(`${SUBSCRIBER}
    CLM*C1*30***41:B:7*Y*A*Y*Y
    DTP*439*D8*20261001\nDTP*431*D8*20261001\nPWK*OZ*BM\nCN1*05\nAMT*F5*5
    REF*G1*AUTH1\nREF*EA*CHART\nREF*F8*10000000420\nK3*NOTE\nNTE*ADD*NOTE
    CR1*LB*150**A*DH*21\nCRC*07*Y*04\nHI*ABK:F32.9*ABF:F411\nHI*BG:17\nHCP*02*25
    NM1*DN*1*REFERRER\nREF*1G*999\nNM1*82*1*RENDERER*****XX*1234567893\nPRV*PE*PXC*101Y00000X
    NM1*77*2*CLINIC\n${address}\nNM1*DQ*1*SUPERVISOR\nNM1*PW*2\n${address}\nNM1*45*2\n${address}
    ${otherPayer('CAS*PR*1*2')}\nREF*F8*THEIRS\nREF*G1*THEIRS
    NM1*DN*1\nREF*G2*1\nNM1*82*1\nREF*G2*1\nNM1*77*2\nREF*G2*1\nNM1*DQ*1\nREF*G2*1\nNM1*85*2\nREF*G2*10078
    LX*1\nSV1*HC:H0004:HE:GT*30*MJ*38*11**1\nCR3*I*MO*99\nDTP*471*D8*20261001\nDTP*472*D8*20261005\nQTY*PT*2
    MEA*TR*HT*70\nREF*G1*LINE\nREF*6R*C1L1\nAMT*T*1\nNTE*ADD*NOTE\nPS1*LAB*4
    LIN**N4*00002143380\nCTP****1*UN\nREF*XZ*1
    NM1*82*1*A\nNM1*QB*2\nNM1*77*2*B\n${address}\nNM1*DQ*1*C\nNM1*DK*1*D\nNM1*DN*1*E
    NM1*PW*2\n${address}\nNM1*45*2\n${address}\n${paid(9).replace('DTP', 'CAS*CO*45*21\nDTP')}LQ*UT*04.03\nFRM*1*Y`);
  const [{ submission, problems }] = await readClaims(content);
  expect(problems).toEqual([]);
  expect(submission).toMatchObject({
    billingProvider: { npi: '1999000452', upi: null, taxId: '318000045' },
    subscriber: { id: '4100001', lastName: 'SAMPLE', middleName: 'Q' },
    payerOrder: 'S',
    frequency: '7',
    originalClaimNumber: '10000000420',
    authorizationNumber: 'AUTH1',
    diagnoses: ['F329', 'F411'],
    lines: [{ lineControlNumber: 'C1L1', from: '2026-10-05', modifiers: ['HE', 'GT'], quantity: 38_000 }],
  });
  expect(submission.lines[0]).toMatchObject({ measure: 'minutes', place: '11', otherCarrier: 700 });
});

it('knows a dependent', async () => {
  const patient = 'HL*3*2*23*0\nPAT*19\nNM1*QC*1*SAMPLE*CHILD\nN3*1 MAIN ST\nN4*COLUMBUS\nDMG*D8*20200101*M\nCLM';
  const [read] = await submissionsOf(withBody(claim(line(30)).replace('CLM', patient)));
  expect(read).toMatchObject({ patientIsDependent: true, subscriber: { birthDate: '1980-03-14' } });
});

it.each([
  ['no HI', ''],
  ['no principal diagnosis', 'HI*ABK*ABF:F411'],
])('leaves a claim with %s to the rules, with a warning', async (_, hi) => {
  const [{ submission, problems }] = await readClaims(withBody(claim(line(30)).replace('HI*ABK:F329', hi)));
  expect(submission.diagnoses).toEqual([]);
  expect(problems.map(({ level }) => level)).toEqual(['warning']);
});

describe("other payers' payments", () => {
  const twoPayers = [otherPayer('AMT*D*10'), otherPayer('AMT*D*0.01')];

  it("shares each payer's AMT*D in 5010, earlier lines first on a tie", async () => {
    expect(await otherCarrier(withBody(claim(...twoPayers, line(10), line(10), line(10))))).toEqual([335, 333, 333]);
  });

  it('puts SVD02 on its line in 5010, and shares what AMT*D has beyond it', async () => {
    expect(await otherCarrier(withBody(claim(...twoPayers, line(10), line(20, paid(4)))))).toEqual([200, 801]);
  });

  it('takes only the first AMT*D in 4010', async () => {
    const content = withBody(claim(...twoPayers, line(10), line(20, paid(4))), RECOVERY);
    expect(await otherCarrier(content)).toEqual([333, 667]);
  });

  it('rejects a negative payment, which would raise ours', async () => {
    const [{ problems }] = await readClaims(withBody(claim(otherPayer('AMT*D*-10'), line(30))));
    expect(problems).toMatchObject([{ level: 'submission', message: expect.stringMatching(/negative/) }]);
  });
});

describe.each([
  ['5010', edited(COUNSELING, [/X222A1/g, 'X223A2']), 'AMT*D*90', 'A'],
  ['4010', edited(RECOVERY, [/X098A1/g, 'X096A1']), 'AMT*C4*90', ''],
])('an institutional submission in %s', (_, envelope, payment, icd10) => {
  it('dates a line by its own DTP, else by the statement period', async () => {
    const body = `${SUBSCRIBER}
      CLM*R1*900***86:A:8*Y*A*Y*Y\nDTP*434*RD8*20261001-20261004\nCL1*3*1*30\nREF*F8*10000000420
      HI*${icd10}BK:F1020\nHI*${icd10}BF:F329\nHI*BE:80:::4\nNM1*71*1*ATTENDING\n${otherPayer(payment)}
      LX*1\nSV2*1002*HC:H0018:HF*800*DA*4
      LX*2\nSV2*250**100*UN*1\nDTP*472*D8*20261002`;
    const [{ submission, problems }] = await readClaims(withBody(body, envelope));
    expect(problems).toEqual([]);
    expect(submission).toMatchObject({
      form: 'institutional',
      place: '86',
      frequency: '8',
      diagnoses: ['F1020', 'F329'],
    });
    expect(submission.lines).toMatchObject([
      {
        revenueCode: '1002',
        procedure: 'H0018',
        from: '2026-10-01',
        to: '2026-10-04',
        quantity: 4000,
        measure: 'days',
      },
      { revenueCode: '0250', procedure: '', from: '2026-10-02', to: '2026-10-02', billed: 10000, otherCarrier: 1000 },
    ]);
  });
});
