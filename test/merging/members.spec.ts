import { DatabaseService } from '#database';
import { EnrollmentService, MemberMergeService } from '#membership';
import { refusal } from '../corrections/story';
import { ENDED, LOCAL, MEDICAID, NEIGHBOR, PSEUDO, send, SLIDING, told } from '../support/claims';
import { eventually } from '../support/eventually';
import { Office } from '../support/office';
import { enrollAgain, MCD, merge, NON, SECOND, SPANS, spansOf, spanText } from './support';

const MEMBERS = 'uci,last_name,first_name,birth_date,sex,ssn';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

const show = (uci) => office.run('members', 'show', uci);

test('the kept member gets the coverage of both, and the preview says what is dropped', async () => {
  await enrollAgain(office, ENDED, [`${NON},2025-01-01,,`]);
  const preview = await merge(office, ENDED, SECOND, '--preview');
  expect(preview.movedSpans.map(spanText)).toEqual([`${NON} 2025-01-01 2025-06-30`, `${NON} 2026-10-01 null`]);
  expect(preview.droppedSpans).toMatchObject([{ plan: NON, from: '2025-07-01', to: '2026-09-30', standingPlan: MCD }]);
  expect(await spansOf(office, SECOND)).toEqual([`${NON} 2025-01-01 null`]);
  expect((await merge(office, SECOND, ENDED, '--preview')).warnings).toEqual([expect.stringContaining('Medicaid')]);

  expect(await merge(office, ENDED)).toEqual({ ...preview, preview: false });
  const spans = [`${NON} 2025-01-01 2025-06-30`, `${MCD} 2025-07-01 2026-09-30`, `${NON} 2026-10-01 null`];
  expect([await spansOf(office, ENDED), await spansOf(office, SECOND)]).toEqual([spans, spans]);
  expect(await show(SECOND)).toMatchObject({ uci: ENDED, aliases: [SECOND] });
  for (const search of [SECOND, 'sample, ended'])
    expect(await office.run('members', 'list', search)).toMatchObject([{ uci: ENDED }]);
  const { body } = await (await office.as('auditor', { board: '25B' })).get('/v1/audit?action=member.merge');
  expect(body.items.map(({ subject }) => subject).sort()).toEqual([ENDED, SECOND]);
});

test('a chain of merges leaves one member, and is undone from the last', async () => {
  for (const uci of ['21', '22', '23']) await enrollAgain(office, LOCAL, [], uci);
  await merge(office, '21', '22');
  await merge(office, LOCAL, '21');
  await merge(office, '22', '23');
  const members = await office.get(EnrollmentService).load(['22']);
  expect([...members].map(([uci, member]) => `${uci} ${member.uci}`).sort()).toEqual(
    ['21', '22', '23', LOCAL].map((uci) => `${uci} ${LOCAL}`),
  );
  expect(await refusal(office.run('members', 'unmerge', '22'))).toBe('MERGED_AGAIN');
  await office.run('members', 'unmerge', '21');
  expect([await show('22'), await show('23')]).toMatchObject([
    { uci: '21', aliases: ['22'] },
    { uci: LOCAL, aliases: ['23'] },
  ]);
});

test('what cannot be one person is refused', async () => {
  await office.load(
    'members',
    MEMBERS,
    '21,ONE,PAT,1990-01-01,F,321549876',
    '22,ONE,PAT,1990-01-01,F,321549877',
    '23,WED,PAT,1990-01-01,F,',
    '24,SAMPLE,TWIN,1980-03-14,F,',
  );
  await office.load('eligibility', SPANS, `24,${MCD},2025-07-01,,910000000024`);
  await merge(office, '21', '23');
  const refused = [
    [LOCAL, LOCAL, 'INVALID'],
    [LOCAL, '99', 'NOT_FOUND'],
    ['21', '23', 'ALREADY_MERGED'],
    ['23', '21', 'ALREADY_MERGED'],
    ['22', '23', 'ALREADY_MERGED'],
    [LOCAL, PSEUDO, 'PSEUDO_MEMBER'],
    [LOCAL, SLIDING, 'TWO_PEOPLE'],
    [MEDICAID, '24', 'TWO_PEOPLE'],
    ['21', '22', 'TWO_PEOPLE'],
  ];
  for (const [keep, drop, code] of refused)
    expect([keep, drop, await refusal(merge(office, keep, drop))]).toEqual([keep, drop, code]);
  expect(await merge(office, '21', '22', '--same-person')).toMatchObject({ aliases: ['22', '23'] });
});

test('a board merges its own members, and the state those of two boards', async () => {
  const [staff, state] = [await office.as('membership', { board: '25B' }), await office.as('membership')];
  const merging = (client, uci, drop) => client.post(`/v1/members/${uci}/merge`).send({ drop });
  await enrollAgain(office, ENDED, [`${NON},2024-01-01,2024-12-31,`, 'MHNON48STD,2026-10-01,,']);
  await enrollAgain(office, LOCAL, [`${NON},2024-01-01,2024-12-31,`], '21');
  await merging(staff, LOCAL, NEIGHBOR).expect(404);
  await merging(staff, ENDED, SECOND).expect(403);
  await merging(staff, LOCAL, '21').expect(200);
  await merging(state, ENDED, SECOND).expect(200);
  await staff.post(`/v1/members/${SECOND}/unmerge`).send({}).expect(403);
  const { body } = await (await office.as('membership', { board: '48B' })).get(`/v1/members/${SECOND}`).expect(200);
  expect(body).toMatchObject({ uci: ENDED, spans: [{ plan: 'MHNON48STD' }] });
});

test('files that were exported before or after the merge change nothing when they are imported', async () => {
  await office.load('members', MEMBERS, `${SECOND},SAMPEL,ENDED,1968-01-09,F,321549876`);
  await office.load('eligibility', SPANS, `${SECOND},${NON},2025-01-01,,`);
  const exported = async () => {
    const files = [];
    for (const kind of ['members', 'eligibility']) files.push([kind, (await office.command('export', kind)).stdout]);
    return files;
  };
  const before = await exported();
  await merge(office, ENDED);
  const after = await exported();
  expect(JSON.stringify(after)).not.toContain(SECOND);
  for (const [kind, text] of [...before, ...after])
    expect(await office.load(kind, text)).toMatchObject({ added: 0, changed: 0 });
  expect(await exported()).toEqual(after);
});

test("rows under an alias change the kept member, but not to the dropped member's name", async () => {
  await office.load('members', MEMBERS, `${SECOND},SAMPEL,LOCAL,1984-04-04,F,`);
  await merge(office, LOCAL);
  const columns = 'uci,last_name,first_name,birth_date,sex,city';
  await office.load('members', columns, `${SECOND},SAMPEL,LOCAL,1984-04-04,F,AKRON`);
  expect(await office.load('members', columns, ',SAMPEL,LOCAL,1984-04-04,F,AKRON')).toMatchObject({ unchanged: 1 });
  await office.run('members', 'cover', SECOND, '--plan', NON, '--from', '2025-07-01', '--to', '2026-12-31');
  await (await office.as('membership')).patch(`/v1/members/${SECOND}`).send({ zip: '44308' }).expect(200);
  const member = await show(LOCAL);
  expect(member).toMatchObject({ lastName: 'SAMPLE', city: 'AKRON', zip: '44308', spans: [{ to: '2026-12-31' }] });
  expect(await office.run('members', 'withdraw', SECOND, String(member.spans[0].id))).toMatchObject({ items: [] });
});

test('a file that waits for a merge is decided on the merged member', async () => {
  const again = await enrollAgain(office, MEDICAID, [`${MCD},2025-07-01,,910000000001`]);
  await send(office, { id: 'A' });
  const database = office.get(DatabaseService);
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  let start;
  const sent = new Promise((resolve) => (start = resolve)).then(() => send(office, { id: 'B', ...again }));
  await database.transaction(async () => {
    await office.get(MemberMergeService).merge(office.actor, MEDICAID, SECOND);
    start();
    await eventually(async () => (await database.outside(() => database.query(waiting))).length > 0);
  });
  expect((await sent).map((row) => [row.uci, told(row)])).toEqual([[MEDICAID, 'denied DUPLC']]);
});

test("what the state's file said of the dropped member counts for the kept one", async () => {
  await office.load('members', MEMBERS, `${SECOND},WED,LOCAL,1984-04-04,F,`);
  const state = await office.as(['admin', 'finance']);
  const file = 'medicaid_id,last_name,first_name,birth_date,from\n910000000007,WED,LOCAL,1984-04-04,2026-09-01';
  const load = () => state.post('/v1/medicaid/eligibility').type('text/csv').send(file);
  const toFix = async () => (await state.get('/v1/medicaid/eligibility/members')).body.items.map(({ uci }) => uci);
  await load();
  await merge(office, LOCAL);
  expect(await toFix()).toEqual([LOCAL]);
  await load();
  expect(await toFix()).toEqual([LOCAL]);
});
