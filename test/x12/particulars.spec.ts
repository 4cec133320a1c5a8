import { ClaimQueryService } from '#claims';
import { claimsOf } from '../support/claims';
import { Office } from '../support/office';
import { COUNSELING, edited, withBody } from '../support/x12-files';

const [ANN, BOB, CAL] = ['1234567893', '1245319599', '1003000126'];
const person = (role, npi) => `NM1*${role}*1*SAMPLE*STAFF****XX*${npi}`;
const SUBSCRIBER = [
  'HL*2*1*22*0',
  'SBR*P*18*******ZZ',
  'NM1*IL*1*SAMPLE*LOCAL****MI*4100007',
  'NM1*PR*2*BOARD*****PI*ALDER1',
];
const professional = (number, day, ...more) => [
  `LX*${number}`,
  'SV1*HC:H0004:HE*100*UN*4***1',
  `DTP*472*D8*202610${day}`,
  ...more,
];
const institutional = (number, day, ...more) => [
  `LX*${number}`,
  'SV2*0900*HC:H0004:HE*100*UN*4',
  `DTP*472*D8*202610${day}`,
  ...more,
];
const in4010 = (guide) =>
  edited(COUNSELING, [/005010X222A1(?=~\s*ST)/, guide], [/\*005010X222A1/, ''], [/\*\^\*00501/, '*U*00401']);

let office;
beforeAll(async () => {
  office = await Office.withReference();
  await office.load('practitioners', 'npi,last_name,first_name,level', `${ANN},SAMPLE,ANN,Licensed`);
});
afterAll(() => office.close());

async function shown(envelope, ...segments) {
  const known = (await claimsOf(office)).length;
  const { files } = await office.run(
    'submit',
    office.write('sent.837', withBody([...SUBSCRIBER, ...segments.flat()].join('\n'), envelope)),
  );
  expect(files[0].problems.filter(({ level }) => level !== 'warning')).toEqual([]);
  const claims = (await claimsOf(office)).slice(known);
  return Promise.all(claims.map(({ claimNumber }) => office.get(ClaimQueryService).show(office.actor, claimNumber)));
}

test("a professional line keeps its own particulars, and else its claim's", async () => {
  const claims = await shown(
    COUNSELING,
    ['CLM*P1*200***11:B:1*Y*A*Y*Y***********7', 'NTE*ADD*n45', 'HI*ABK:F329'],
    [person('82', ANN), 'NM1*77*2*NORTH CLINIC', 'N3*1 NORTH ST', 'N4*COLUMBUS*OH*432150001', person('DQ', CAL)],
    professional(1, '01'),
    professional(2, '02', 'CN1*09***GRANT', person('82', BOB), `NM1*77*2*SCHOOL*****XX*${CAL}`, person('DQ', ANN)),
  );
  const both = { delayReason: '7', payerId: 'ALDER1' };
  expect(claims).toMatchObject([
    {
      ...both,
      practitioner: ANN,
      practitionerLevel: 'LICENSED',
      supervisor: CAL,
      facility: 'NORTH CLINIC',
      namedContract: 'N45',
    },
    {
      ...both,
      practitioner: BOB,
      practitionerLevel: null,
      supervisorName: 'SAMPLE, ANN',
      facility: CAL,
      namedContract: 'GRANT',
    },
  ]);
  const { stdout } = await office.command('claims', 'show', claims[0].claimNumber);
  expect(stdout).toContain(`Practitioner ${ANN} SAMPLE, ANN (LICENSED)`);
});

test('an institutional line has its rendering provider, and else the attending one', async () => {
  const claims = await shown(
    edited(COUNSELING, [/X222A1/g, 'X223A2']),
    [
      'CLM*I1*200***13:A:1**A*Y*Y',
      'DTP*434*RD8*20261005-20261006',
      'CL1*3*1*01',
      'NTE*ADD*CALL FIRST',
      'HI*ABK:F329',
      person('71', ANN),
    ],
    institutional(1, '05'),
    institutional(2, '06', person('82', BOB)),
  );
  expect(claims).toMatchObject([{ practitioner: ANN, namedContract: null }, { practitioner: BOB }]);
});

test('a 4010 claim keeps an NPI, and never an SSN', async () => {
  const claims = await shown(
    in4010('004010X098A1'),
    ['CLM*P2*200***11::1*Y*A*Y*Y*B', 'HI*BK:F329', person('82', ANN), 'NM1*FA*2*ANNEX', person('DQ', CAL)],
    professional(1, '07'),
    professional(2, '08', 'NM1*82*1*SAMPLE*STAFF****34*999001234'),
  );
  expect(claims).toMatchObject([{ practitioner: ANN, supervisor: CAL, facility: 'ANNEX' }, { practitioner: null }]);
  const stay = ['CLM*I2*100***13:A:1*Y*A*Y*Y', 'DTP*434*RD8*20261009-20261009', 'HI*BK:F329', person('71', BOB)];
  expect(await shown(in4010('004010X096A1'), stay, institutional(1, '09'))).toMatchObject([
    { practitioner: BOB, payerId: 'ALDER1' },
  ]);
});

test('a claim that is keyed in keeps them too', async () => {
  const clerk = await office.as('claims', { board: '25B' });
  const line = { serviceDate: '2026-10-12', procedure: 'H0004', modifiers: ['HE'], units: '4', billed: '100.00' };
  const particulars = { practitioner: ANN, supervisor: CAL, facility: 'ANNEX', delayReason: '9', namedContract: 'N45' };
  const keyed = { upi: '10045', uci: '4100007', patientControlNumber: 'K1', place: '11', ...particulars };
  const lines = [line, { ...line, serviceDate: '2026-10-13', practitioner: BOB }];
  const { body } = await clerk
    .post('/v1/claims')
    .send({ ...keyed, lines })
    .expect(201);
  const [first, second] = await Promise.all(
    body.claims.map(({ claimNumber }) => clerk.get(`/v1/claims/${claimNumber}`)),
  );
  expect(first.body).toMatchObject(particulars);
  expect(second.body.practitioner).toBe(BOB);
  await clerk
    .post('/v1/claims')
    .send({ ...keyed, practitioner: '12345', lines })
    .expect(400);
});
