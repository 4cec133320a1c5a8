import {
  AUTHORIZATION,
  ELIGIBILITY,
  ENROLLMENT,
  responseTo,
  segments,
  STATUS,
  submit,
  withTail,
} from '../hipaa/support';
import { MEDICAID, sendOne } from '../support/claims';
import { Office } from '../support/office';
import { keyed } from '../routes/records';
import { enrollAgain, MCD, merge, SECOND } from './support';

let office, claimNumber;
beforeAll(async () => {
  office = await Office.withReference();
  const again = await enrollAgain(office, MEDICAID, [`${MCD},2025-07-01,,910000000001`]);
  claimNumber = await sendOne(office, { id: 'A01', ...again });
  await merge(office, MEDICAID);
});
afterAll(() => office.close());

test.each([`****MI*${SECOND}`, '~DMG*D8*19800314'])(
  'a 270 for the name with %s finds the kept member',
  async (rest) => {
    const asked = withTail(ELIGIBILITY, 'HL*3', `HL*3*2*22*0~NM1*IL*1*SAMPLE*MEDICAID${rest}~EQ*30`);
    const answer = await responseTo(office, asked, '271');
    expect(segments(answer, 'AAA')).toEqual([]);
    expect(segments(answer, 'NM1').at(-1)).toContain(`MI*${MEDICAID}`);
    expect(segments(answer, 'EB')[0]).toMatch(/^EB\*1\*/);
  },
);

test.each([MEDICAID, SECOND])('a 276 for %s finds the claim that is stored under the alias', async (uci) => {
  const asked = withTail(STATUS, 'NM1*IL', `NM1*IL*1*SAMPLE*MEDICAID****MI*${uci}~TRN*1*S1~DTP*472*D8*20261005`);
  expect(segments(await responseTo(office, asked, '277'), 'REF')).toContain(`REF*1K*${claimNumber}`);
});

test('the same 278 under each UCI opens one authorization', async () => {
  for (const uci of [SECOND, MEDICAID]) {
    expect(segments(await responseTo(office, AUTHORIZATION.replace(MEDICAID, uci), '278'), 'AAA')).toEqual([]);
  }
  expect(await office.run('authorizations', 'list')).toMatchObject([{ uci: MEDICAID, units: '48' }]);
});

test('a claim that is keyed under the alias gets the kept UCI', async () => {
  const staff = await office.as('claims', { board: '25B' });
  const { body } = await staff.post('/v1/claims').send({ ...keyed('K1', '2026-10-27'), uci: SECOND });
  expect(body.claims).toMatchObject([{ uci: MEDICAID, status: 'payable' }]);
});

test('a full 834 that lists the alias does not leave the member out', async () => {
  const listed = `INS*Y*18*030**A~REF*0F*${SECOND}~NM1*IL*1*SAMPLE*MEDICAID`;
  const { problems } = await submit(office, withTail(ENROLLMENT, 'INS', listed).replace('****2~', '****4~'));
  const leftOut = problems.filter(({ code }) => code === 'LEFT_OUT').map((each) => each.patientControlNumber);
  expect(leftOut).toEqual(['4100002', '4100003', '4100004', '4100007']);
});
