import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MemberService } from '#membership';
import { EXAMPLE, Office } from '../support/office';
import { edited, withSets } from '../support/x12-files';
import {
  ask,
  asTest,
  AUTHORIZATION,
  ELIGIBILITY,
  ENROLLMENT,
  responseTo,
  segments,
  STATUS,
  submit,
  withTail,
} from './support';

/* The transactions as clearinghouses and practice systems write them: several parties, and the optional loops. */

const [COUNSELING, RECOVERY] = ['2*SAMPLE COUNSELING CENTER*****XX*1999000452', '2*RECOVERY*****XX*1999000783'];

const RESIDENTIAL = readFileSync(join(EXAMPLE, 'residential.837'), 'latin1');

let office;
beforeAll(async () => (office = await Office.withExampleWeek()));
afterAll(() => office.close());

it('answers a 270 for two providers, each subscriber under the one that asked', async () => {
  const inquiry = withTail(
    ELIGIBILITY,
    'HL*2',
    `HL*2*1*21*1~NM1*1P*${COUNSELING}~REF*TJ*318000045~N3*45 ELM ST~N4*COLUMBUS*OH*43215~PRV*PE*PXC*261QM0801X
     HL*3*2*22*0~TRN*1*A*9VENDOR001~TRN*1*B*9CLEARING1*DESK~NM1*IL*1*Sample*Ended*Q***MI*4100005~REF*EJ*ACCT5
     N3*5 OAK ST~N4*COLUMBUS*OH*43215~DMG*D8*19680109*F~DTP*291*RD8*20261001-20261031~EQ*MH^AI^30
     HL*4*2*22*0~NM1*IL*1******MI*4100005~EQ*30~III*ZZ*53~DTP*291*D8*20260915
     HL*5*1*21*1~NM1*FA*2*RECOVERY*****SV*10078
     HL*6*5*22*0~TRN*1*C*9VENDOR001~NM1*IL*1*sample*local~DMG*D8*19840404`,
  );
  const told = segments(await responseTo(office, inquiry, '271'), 'HL', 'TRN', 'AAA', 'EB');
  expect(told.filter((segment) => !/^EB\*[ABF]/.test(segment)).slice(1)).toEqual([
    ...['HL*2*1*21*1', 'HL*3*2*22*0', 'TRN*2*A*9VENDOR001', 'TRN*2*B*9CLEARING1*DESK', 'EB*6*IND*30'],
    ...['HL*4*2*22*0', 'EB*1*IND*30*MC*MHMCD25STD'],
    ...['HL*5*1*21*1', 'HL*6*5*22*0', 'TRN*2*C*9VENDOR001', 'EB*1*IND*30*OT*MHNON25STD'],
  ]);
});

it("answers a 276 for two providers, and tells a provider's token only of its own", async () => {
  const [theirs] = await office.run('claims', 'list', '--provider', '10078');
  const day = theirs.serviceDate.replaceAll('-', '');
  const inquiry = withTail(
    STATUS,
    'HL*3',
    `HL*3*2*19*1~NM1*1P*${COUNSELING}
     HL*4*3*22*0~DMG*D8*19800314*F~NM1*IL*1*SAMPLE*MEDICAID****MI*4100001
     TRN*1*A~REF*BLT*111~REF*6P*GROUP~REF*EJ*a01~REF*D9*CH1~AMT*T3*350~SVC*HC:H0004:HE*100*****4~REF*FJ*A01L1~DTP*472*D8*20261005
     HL*5*3*22*0~NM1*IL*1*SAMPLE*CLIENT****MI*${theirs.uci}~TRN*1*B~REF*1K*${theirs.claimNumber}
     HL*6*2*19*1~NM1*1P*${RECOVERY}
     HL*7*6*22*0~NM1*IL*1*SAMPLE*CLIENT****MI*${theirs.uci}~TRN*1*C~REF*EJ*${theirs.patientControlNumber}
     DTP*472*RD8*${day}-${day}`,
  );
  const statuses = (response) =>
    segments(response, 'TRN', 'STC').map((segment) => segment.split('*', 3).join('*').replace('*20261102', ''));
  const own = ['TRN*2*A', 'STC*F0:3', 'STC*F0:3', 'TRN*2*B', 'STC*D0:35', 'TRN*2*C'];
  expect(statuses(await responseTo(office, inquiry, '277'))).toEqual([...own, 'STC*F0:3']);
  expect(statuses(await ask(await office.as('provider', { upi: '10045' }), inquiry))).toEqual([...own, 'STC*D0:35']);
});

it('takes the good requests of a 278 with several subscribers and sets', async () => {
  const request = withTail(
    AUTHORIZATION,
    'NM1*1P',
    `NM1*1P*1*CLINICIAN*PAT****XX*1234567893~REF*EI*111111111~N3*1 ELM ST~N4*COLUMBUS*OH*43215~PER*IC*DESK*TE*6145550100
     HL*3*2*22*1~NM1*IL*1*SAMPLE*SLIDING****MI*4100002~REF*EJ*ACCT2~DMG*D8*19750702*M
     HL*4*3*EV*1~TRN*1*A*9VENDOR001~UM*HS*I*MH*53:B**U~DTP*AAH*RD8*20261101-20270131~HI*ABK:F329:D8:20260101*ABF:F411
     HSD*VS*12~PWK*OZ*FX~MSG*WEEKLY SESSIONS~NM1*SJ*${COUNSELING}~N3*45 ELM ST~N4*COLUMBUS*OH*43215~PRV*PE*PXC*261QM0801X
     HL*5*4*SS*0~SV1*HC:H0004:HE
     HL*6*2*22*1~NM1*IL*1*SAMPLE*UNKNOWN****MI*4109999
     HL*7*6*EV*1~TRN*1*B*9VENDOR001~UM*HS*I~NM1*SJ*${COUNSELING}~HL*8*7*SS*0~DTP*472*D8*20261101~SV1*HC:H0004**UN*1
     HL*9*2*22*1~NM1*IL*1*SAMPLE*LOCAL****MI*4100007
     HL*10*9*EV*1~TRN*1*C*9VENDOR001~UM*AR*I*AI*86:A~DTP*435*D8*20261110~HSD*DY*14~CL1*3*1~NM1*FA*${RECOVERY}
     HL*11*10*SS*0~SV2**HC:S0201`,
  );
  const { texts } = await submit(office, withSets(request, AUTHORIZATION));
  expect(segments(texts[278], 'AAA', 'HCR')).toEqual(['HCR*A4**0W', 'AAA*N**72*C', 'HCR*A4**0W', 'HCR*A4**0W']);
  expect(await office.run('authorizations', 'list')).toMatchObject([
    { uci: '4100002', upi: '10045', procedure: 'H0004', units: '12', from: '2026-11-01', to: '2027-01-31' },
    { uci: '4100007', upi: '10078', procedure: 'S0201', units: '14', from: '2026-11-10', to: '2026-11-23' },
    { uci: '4100001', upi: '10045', procedure: 'H0036', units: '48' },
  ]);
});

it('takes an 834 with the optional loops, and a change of plan as an end and a start', async () => {
  const file = edited(
    withTail(
      ENROLLMENT,
      'INS',
      `INS*Y*18*021*28*A***AC**N~REF*1L*GROUP~REF*0F*4100010~REF*17*REGION~DTP*356*D8*20261001~DTP*300*D8*20260915
       NM1*IL*1*NEWER*JO*B***34*123456789~PER*IP**HP*6145550100~N3*1 MAIN ST*APT 2~N4*DAYTON*OH*454021234**CY*057
       DMG*D8*19900101*U*I*:RET:2106-3~LUI*LE*SPA~NM1*31*1~N3*PO BOX 1~N4*XENIA*OH*45385~NM1*QD*1*NEWER*PARENT
       HD*021**HLT*MHNON25STD*IND~DTP*348*D8*20261001~DTP*349*D8*20261031~REF*CE*A
       LX*1~NM1*P3*1*CLINICIAN*PAT****XX*1234567893*72~COB*P*POLICY*1~DTP*344*D8*20260101~NM1*IN*2*OTHER
       HD*021**HLT*MHNON25DED*IND~DTP*348*D8*20261101~LS*2700~LX*1~N1*75*AID~REF*17*X~DTP*007*D8*20261001~LE*2700
       INS*Y*18*001*22*A~REF*0F*4100002~REF*23*910000000002~NM1*IL*1*SAMPLE*SLIDING
       HD*024**HLT*MHNON25STD~DTP*348*D8*20250701~DTP*349*D8*20261130~HD*021**HLT*MHMCD25STD~DTP*348*D8*20261201`,
    ),
    ['N1*P5', 'REF*38*POLICY~\nDTP*007*D8*20261102~\nQTY*TO*2~\nN1*P5'],
  );
  expect((await submit(office, file)).problems).toEqual([]);
  const member = (uci) => office.get(MemberService).show(office.actor, uci);
  expect(await member('4100010')).toMatchObject({
    address: '1 MAIN ST APT 2',
    city: 'DAYTON',
    spans: [
      { plan: 'MHNON25STD', from: '2026-10-01', to: '2026-10-31' },
      { plan: 'MHNON25DED', from: '2026-11-01', to: null },
    ],
  });
  expect((await member('4100002')).spans).toMatchObject([
    { plan: 'MHNON25STD', to: '2026-11-30' },
    { plan: 'MHMCD25STD', from: '2026-12-01', to: null, medicaidId: '910000000002' },
  ]);
});

it('takes an 837I with an interim stay, another payer, and outpatient lines for a second subscriber', async () => {
  await office.run('import', join(EXAMPLE, 'residential-reference'));
  const file = withTail(
    RESIDENTIAL,
    'HL*2',
    `HL*2*1*22*0~SBR*S*18*******ZZ~NM1*IL*1*SAMPLE*CHILD****MI*4100004~NM1*PR*2*BOARD*****PI*25B
     CLM*INTERIM*1000***86:A:2**A*Y*Y~DTP*434*RD8*20260927-20261006~DTP*435*DT*202609270900~CL1*3*1*30~REF*EA*CHART4
     HI*ABK:F1020:::::::Y~HI*ABJ:F1020~HI*ABF:F329:::::::Y~HI*BE:80:::10~NM1*71*1*CLINICIAN*PAT****XX*1234567893
     SBR*P*18*******CI~AMT*D*200~OI***Y***Y~NM1*IL*1*OTHER*PARENT****MI*X99~NM1*PR*2*INSURER*****PI*999
     LX*1~SV2*1002*HC:H0018:HF*1000*UN*10
     HL*3*1*22*0~SBR*P*18*******ZZ~NM1*IL*1*SAMPLE*MEDICAID****MI*4100001~NM1*PR*2*BOARD*****PI*25B
     CLM*CLINIC*120***13:A:1**A*Y*Y~DTP*434*RD8*20260901-20260930~CL1*9*9*01~HI*ABK:F1020
     LX*1~SV2*915*HC:H0005:HF*60*UN*4~DTP*472*D8*20260903~LX*2~SV2*0915*HC:H0005:HF*60*UN*4~DTP*472*D8*20260904`,
  );
  await submit(office, file);
  const claims = (control) => office.run('claims', 'list', '--patient-control-number', control);
  // Ten days at 95.00, less the other payer's 200.00.
  expect(await claims('INTERIM')).toMatchObject([{ uci: '4100004', serviceEnd: '2026-10-06', net: '750.00' }]);
  expect(await claims('CLINIC')).toMatchObject([
    { serviceDate: '2026-09-03', serviceEnd: null, status: 'payable' },
    { serviceDate: '2026-09-04', serviceEnd: null, status: 'payable' },
  ]);
});

it.each([
  ['276', STATUS],
  ['278', AUTHORIZATION],
  ['834', ENROLLMENT],
  ['837I', RESIDENTIAL],
])('answers a %s alike with other delimiters, wrapped, behind a banner and in UTF-16', async (_, file) => {
  const answer = async (content) => {
    const { summary, texts } = await submit(office, content);
    return [summary, segments(Object.values(texts).flat(), 'IK5', 'STC', 'AAA', 'HCR', 'SV1')];
  };
  const wrapped = asTest(file)
    .replaceAll('*', '|')
    .replaceAll(':', '>')
    .replaceAll('\n', '')
    .replace(/.{80}/g, '$&\r\n');
  const tidy = await answer(asTest(file));
  expect(tidy[0].accepted.submissions).toBeGreaterThan(0);
  expect(await answer(Buffer.from(`\ufeffMAILBOX 7\r\n${wrapped}`, 'utf16le'))).toEqual(tidy);
});
