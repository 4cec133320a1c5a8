import { ENROLLMENT, submit, upload, withTail } from '../hipaa/support';
import { Office } from '../support/office';

const MEMBERS = 'uci,last_name,first_name,birth_date,sex,ssn,pseudo';
const SPANS = 'uci,plan,from,medicaid_id';
const ELSEWHERE = expect.stringContaining('Another board may already have this person');

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

const firstSentence = (message) => message.split('.')[0];
const warned = ({ warnings }) => warnings.map(({ row, message }) => `${row} ${firstSentence(message)}`);
const added = (uci, name, born, medicaidId) =>
  withTail(
    ENROLLMENT,
    'INS',
    `INS*Y*18*021**A~REF*0F*${uci}~REF*23*${medicaidId}~NM1*IL*1*${name}~DMG*D8*${born}*F~HD*021**HLT*MHMCD25STD~DTP*348*D8*20260101`,
  );
const secondUcis = ({ problems }) => problems.filter(({ code }) => code === 'SECOND_UCI').map(({ message }) => message);

test('a members file warns once of each second UCI, and names the first', async () => {
  const rows = [
    '20,Sámple,Medicaid,1980-03-14,F,,no',
    '21,ONE,PAT,1990-01-01,F,321549876,no',
    '22,WED,PAT,1990-01-01,F,321549876,no',
    '23,SAMPLE,MEDICAID,1980-03-15,F,,no',
    '24,PSEUDO,PREVENTION,1970-01-01,U,,yes',
    ',ONE,PATTY,1990-01-01,F,321549876,no',
  ];
  expect(warned(await office.load('members', MEMBERS, ...rows))).toEqual([
    '2 Member 20 has the same name and birth date as member 4100001',
    '4 Member 22 has the same SSN as member 21',
    '7 Member 1000001 has the same SSN as member 21',
    '7 Member 1000001 has the same SSN as member 22',
  ]);
  expect(warned(await office.load('members', MEMBERS, ...rows))).toEqual([]);
  expect(warned(await office.load('members', MEMBERS, '23,SAMPLE,MEDICAID,1980-03-14,F,,no')).sort()).toEqual([
    '2 Member 23 has the same name and birth date as member 20',
    '2 Member 23 has the same name and birth date as member 4100001',
  ]);
});

test("an eligibility file warns of another member's Medicaid id, and not of the member's own", async () => {
  const rows = [
    '4100001,MHMCD25STD,2027-01-01,910000000001',
    '4100007,MHMCD25STD,2026-01-01,910000000004',
    '4100007,MHMCD25STD,2027-01-01,910000000004',
  ];
  expect(warned(await office.load('eligibility', SPANS, ...rows)).filter((each) => each.includes('same'))).toEqual([
    '3 Member 4100007 has the same Medicaid id as member 4100004',
  ]);
});

test("the API warns on an edit and a span, and names no other board's member", async () => {
  const staff = await office.as('membership', { board: '25B' });
  const edited = (body) => staff.patch('/v1/members/4100007').send(body).expect(200);
  const covered = (medicaidId) =>
    staff.post('/v1/members/4100007/spans').send({ plan: 'MHMCD25STD', from: '2026-01-01', medicaidId }).expect(201);
  expect((await edited({ birthDate: '1980-03-14' })).body.warnings).toEqual([]);
  expect((await edited({ firstName: 'MEDICAID' })).body.warnings).toEqual([expect.stringContaining('member 4100001')]);
  expect((await covered('910000000004')).body.warnings).toEqual([expect.stringContaining('member 4100004')]);
  expect((await covered('910000000008')).body.warnings).toEqual([ELSEWHERE]);
});

test("an 834 warns, and names only the receiving board's members whoever sent it", async () => {
  expect(
    secondUcis(await submit(office, added(20, 'SAMPLE*MEDICAID', 19800314, 910000000004))).map(firstSentence),
  ).toEqual([
    'Member 20 has the same name and birth date as member 4100001',
    'Member 20 has the same Medicaid id as member 4100004',
  ]);
  const { body } = await upload(await office.as('admin'), added(21, 'SAMPLE*VISITOR', 19791212, 910000000008));
  expect(secondUcis(body)).toEqual([ELSEWHERE]);
});

test('the report lists each likely pair within scope, until it is merged', async () => {
  await office.load('members', MEMBERS, '20,SAMPLE,MEDICAID,1980-03-14,F,,no', '21,SAMPLE,VISITOR,1979-12-12,M,,no');
  await office.load('eligibility', SPANS, '20,MHMCD25STD,2026-01-01,910000000001', '21,MHNON25STD,2026-01-01,');
  const pairs = async (board) => {
    const { body } = await (await office.as('membership', { board })).get('/v1/reports/duplicate-members').expect(200);
    return body.rows.map(({ uci, otherUci, otherName, shared }) => [uci, otherUci ?? otherName, shared]);
  };
  const both = ['20', '4100001', 'Medicaid id; name and birth date'];
  expect(await pairs(null)).toEqual([both, ['21', '4100008', 'name and birth date']]);
  expect(await pairs('25B')).toEqual([both, ['21', "Another board's member", 'name and birth date']]);
  expect(await pairs('48B')).toEqual([['4100008', "Another board's member", 'name and birth date']]);
  await office.run('members', 'merge', '4100001', '20');
  expect(await pairs(null)).toEqual([['21', '4100008', 'name and birth date']]);
});
