import { DatabaseService } from '#database';
import { enrollAgain, merge, NON, SECOND, spansOf } from '../merging/support';
import { LOCAL } from '../support/claims';
import { Office } from '../support/office';
import { asTest, ENROLLMENT, submit, withTail } from './support';

const record = (type, coverage, uci) => `INS*Y*18*${type}**A~REF*0F*${uci}~NM1*IL*1*SAMPLE*LOCAL~${coverage}`;
const ends = (uci = LOCAL) => record('024', `HD*024**HLT*${NON}~DTP*349*D8*20260930`, uci);
const covers = (uci = LOCAL, type = '001') => record(type, `HD*001**HLT*${NON}~DTP*348*D8*20250701`, uci);
const made = (when, ...records) =>
  withTail(ENROLLMENT, 'INS', records.join('~')).replace('ENROLL1*20261102*0900', `ENROLL1*${when}`);
const ENDED_SPANS = [`${NON} 2025-07-01 2026-09-30`];
const REOPENED = [...ENDED_SPANS, `${NON} 2026-10-01 null`];

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

async function rejections(file) {
  const { problems } = await submit(office, file);
  return problems.filter(({ level }) => level === 'submission').map(({ code }) => code);
}

test.each([
  ['a month before', '20260901*0900', ['OVERTAKEN'], ENDED_SPANS],
  ['a minute before', '20261002*0859', ['OVERTAKEN'], ENDED_SPANS],
  ['in the same minute as', '20261002*0900', [], REOPENED],
  ['a minute after', '20261002*0901', [], REOPENED],
])('a record made %s the termination that came first', async (_, when, codes, spans) => {
  await submit(office, made('20261002*0900', ends()));
  expect(await rejections(made(when, covers()))).toEqual(codes);
  expect(await spansOf(office, LOCAL)).toEqual(spans);
});

test('an old set is overtaken by a newer one before it in the same file', async () => {
  const old = made('20260901*0900', covers()).replace(/000000834/g, '000000835');
  expect(await rejections(made('20261002*0900', ends()) + old)).toEqual(['OVERTAKEN']);
  expect(await spansOf(office, LOCAL)).toEqual(ENDED_SPANS);
});

test('a record that was tested, compared or rejected overtakes none, and a comparison is never overtaken', async () => {
  await submit(office, asTest(made('20261020*0900', covers())));
  await submit(office, made('20261020*0900', covers(LOCAL, '030')));
  expect(await rejections(made('20261020*0900', covers().replace(NON, 'NONE')))).toEqual(['INVALID']);
  expect(await rejections(made('20261002*0900', ends()))).toEqual([]);
  expect(await rejections(made('20260901*0900', covers(LOCAL, '030')))).toEqual([]);
  expect(await spansOf(office, LOCAL)).toEqual(ENDED_SPANS);
});

test('a set dated years ahead does not block the next day', async () => {
  await submit(office, made('20621002*0900', ends()));
  office.on('2026-11-03');
  expect(await rejections(made('20261103*0800', covers()))).toEqual([]);
});

test("a record under either of a merged member's UCIs overtakes one under the other", async () => {
  await enrollAgain(office, LOCAL);
  await merge(office, LOCAL);
  const { problems } = await submit(office, made('20261002*0900', ends(SECOND)));
  expect(problems.map(({ code }) => code)).toContain('MERGED_UCI');
  expect(await rejections(made('20260901*0900', covers()))).toEqual(['OVERTAKEN']);
  expect(await spansOf(office, LOCAL)).toEqual(ENDED_SPANS);
});

test('a record that 0.1.0 applied overtakes an older one after the upgrade', async () => {
  await submit(office, made('20261002*0900', ends()));
  await submit(office, made('20261020*0900', covers(LOCAL, '030')));
  const session = await office.get(DatabaseService).openSession();
  await session.query(`DROP TABLE enrollment_revisions; DELETE FROM migrations WHERE name ^@ 'EnrollmentOrder';
    UPDATE file_results SET detail = CASE WHEN file_id = 1 THEN '{"listsOn":null,"applies":true,"createdOn":"2026-10-02"}'
      ELSE '{"listsOn":null,"applies":false,"createdOn":"2026-10-20"}' END`);
  await session.end();
  expect((await office.commandWith({}, 'files', 'list')).status).toBe(0);
  expect(await rejections(made('20261001*2359', covers()))).toEqual(['OVERTAKEN']);
  expect(await rejections(made('20261002*1000', covers()))).toEqual([]);
});
