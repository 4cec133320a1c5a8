import { request } from 'node:http';
import { TokenService } from '#access';
import { eventually } from '../support/eventually';
import { Office } from '../support/office';
import { zip } from '../support/workbook';
import { COUNSELING, edited, RECOVERY } from '../support/x12-files';
import { asTest, ledger, segments, submit, upload } from './support';

const bytesOf = async (client, path) => (await client.get(path).responseType('blob').expect(200)).body;
const answerText = async (client, file, kind) =>
  String(
    await bytesOf(client, `/v1/files/${file.id}/answers/${file.answers.findLast((answer) => answer.kind === kind).id}`),
  );

let office;
beforeAll(async () => (office = await Office.withReference()));
afterAll(() => office.close());

describe('an upload', () => {
  let clerk;
  beforeAll(async () => (clerk = await office.as('claims', { board: '25B' })));

  it('is answered complete in the reply, and again with 200', async () => {
    const content = zip({ 'week.837': asTest(RECOVERY) });
    const { body, headers } = await upload(clerk, content, '?name=../in/week%0A.zip').expect(201);
    expect(body).toMatchObject({
      name: 'week.zip',
      status: 'finished',
      accepted: true,
      summary: { accepted: { lines: 5 } },
    });
    expect((await clerk.get(headers.location).expect(200)).body.answers).toEqual(body.answers);
    expect(segments(await answerText(clerk, body, '997'), 'AK9')).toEqual(['AK9*A*1*1*1']);
    expect(await bytesOf(clerk, `/v1/files/${body.id}/original`)).toEqual(content);
    expect((await upload(clerk, content).expect(200)).body).toMatchObject({
      id: body.id,
      repeat: true,
      answers: body.answers,
    });
  });

  it.each(['text/plain', 'application/json', 'application/x-www-form-urlencoded'])(
    'may call itself %s',
    async (type) => {
      const { body } = await clerk
        .post('/v1/files')
        .type(type)
        .send(asTest(RECOVERY) + type)
        .expect(201);
      expect(body.summary.accepted.submissions).toBe(4);
    },
  );

  it('goes on in the background, whatever its size', async () => {
    const content = Buffer.concat([Buffer.alloc(2.5 * 1024 ** 2, ' '), Buffer.from(asTest(RECOVERY))]);
    const { body } = await upload(clerk, content, '?wait=0');
    const finished = await eventually(async () => {
      const file = (await clerk.get(`/v1/files/${body.id}`)).body;
      return file.status === 'finished' && file;
    });
    expect(finished).toMatchObject({ size: content.length, summary: { accepted: { submissions: 4 } } });
    expect((await bytesOf(clerk, `/v1/files/${body.id}/original`)).equals(content)).toBe(true);
  });

  it.each([
    ['', 400, 'EMPTY_FILE'],
    ['%PDF-1.7', 400, 'NOT_X12'],
    [RECOVERY.replace('BILLING DESK', 'X'.repeat(70_000)), 413, 'SEGMENT_TOO_LONG'],
    [zip({ 'a.837': RECOVERY }, 2 ** 31 + 1), 413, 'FILE_TOO_LARGE'],
  ])('that is no good is refused with its cause (%#)', async (content, status, code) => {
    const { body } = await upload(clerk, content)
      .expect(status)
      .expect('content-type', /problem\+json/);
    expect(body.code).toBe(code);
  });

  it('that declares more than 2 GB is refused unread', async () => {
    const { token } = await office
      .get(TokenService)
      .create(office.actor, { name: 'big', roles: ['claims'], board: null, upi: null });
    const headers = { authorization: `Bearer ${token}`, 'content-length': 2 ** 31 + 1 };
    const sending = request(`${await office.api.getUrl()}/v1/files`, { method: 'POST', headers });
    const response = await new Promise((resolve) => sending.on('response', resolve).write('ISA'));
    sending.destroy();
    expect(response.statusCode).toBe(413);
  });

  it('needs a role that may send claims', async () => {
    await upload(await office.as('auditor'), RECOVERY).expect(403);
    const { body } = await upload(await office.as('membership'), `${RECOVERY} `).expect(201);
    expect(body).toMatchObject({
      summary: { rejected: { submissions: 4 } },
      problems: expect.arrayContaining([expect.objectContaining({ code: 'FORBIDDEN' })]),
    });
    expect(await ledger(office)).toEqual([]);
  });
});

describe('scope', () => {
  // One set with both providers: the recovery house's B04 stands beside the counseling center's claims.
  const secondProvider =
    'HL*20**20*1~\nNM1*85*2*RECOVERY*****XX*1999000783~\nN3*78 OAK ST~\nN4*COLUMBUS*OH*43215~\nREF*EI*318000078~\n' +
    /HL\*5[^]*(?=SE\*76)/.exec(RECOVERY)[0].replace('HL*5*1', 'HL*21*20');
  const shared = edited(COUNSELING, ['SE*303', `${secondProvider}SE*303`]);
  let counseling, recovery, sent;
  beforeAll(async () => {
    counseling = await office.as('provider', { upi: '10045' });
    recovery = await office.as('provider', { upi: '10078' });
  });

  it('lets a provider send only its own claims', async () => {
    sent = (await upload(recovery, shared).expect(201)).body;
    expect(sent.summary).toMatchObject({
      accepted: { submissions: 1 },
      rejected: { submissions: 18, billed: '3266.65' },
    });
    expect((await ledger(office)).map(({ line }) => line)).toEqual(['B04L1']);
    await counseling.get(`/v1/files/${sent.id}`).expect(404);
  });

  it('shows a sender nothing of what others later made of the same bytes', async () => {
    const before = await answerText(recovery, sent, '277');
    const whole = await submit(office, shared);
    expect(whole.summary.accepted.submissions).toBe(17);
    const report = (await recovery.get(`/v1/files/${sent.id}/report`).expect(200)).body;
    expect(report.summary).toEqual(sent.summary);
    expect(report.lines.map((line) => line.lineControlNumber)).toEqual(['B04L1']);
    expect(new Set(report.problems.filter(({ level }) => level !== 'warning').map(({ code }) => code))).toEqual(
      new Set(['NOT_YOUR_PROVIDER']),
    );
    await recovery.get(`/v1/files/${sent.id}/answers/${whole.answers[1].id}`).expect(404);
    const again = (await upload(recovery, shared).expect(200)).body;
    expect(segments(await answerText(recovery, again, '277'), 'REF', 'QTY')).toEqual(segments(before, 'REF', 'QTY'));
    expect((await ledger(office)).length).toBe(30);
  });

  it("shows a provider its part of someone else's file, and neither the answers nor the bytes", async () => {
    const { body } = await counseling.get(`/v1/files/${sent.id}`).expect(200);
    expect(body).toMatchObject({ sentBy: null, answers: [], summary: { received: { submissions: 18 } } });
    expect((await counseling.get(`/v1/files/${sent.id}/report?format=text`).expect(200)).text).not.toMatch(/B04/);
    await counseling.get(`/v1/files/${sent.id}/original`).expect(404);
    expect((await counseling.get('/v1/files?upi=10078')).body.items).toEqual([]);
  });

  it('gives a provider the answers and bytes of a file that is wholly its own', async () => {
    const file = await submit(office, `${RECOVERY}\n`);
    expect(await answerText(recovery, file, '277')).toBe(file.texts[277][0]);
    expect(String(await bytesOf(recovery, `/v1/files/${file.id}/original`))).toBe(`${RECOVERY}\n`);
    for (const path of ['', '/report', '/answers', '/original', `/answers/${file.answers[0].id}`]) {
      await counseling.get(`/v1/files/${file.id}${path}`).expect(404);
    }
  });

  it("shows the receiving board only a count and a billed amount of another board's claims", async () => {
    const { body } = await (
      await office.as('auditor', { board: '25B' })
    )
      .get(`/v1/files/${sent.id}/report`)
      .expect(200);
    expect(body.summary.otherBoards).toEqual({ lines: 3, billed: '366.65' });
    expect(body.summary.payable).toEqual({ lines: 17, billed: '1920.00', net: '1426.67' });
    expect(JSON.stringify(body)).not.toMatch(/A10|A16|48B/);
  });

  it('lets a board send only to its own receiver, and see only that', async () => {
    const birch = await office.as('claims', { board: '48B' });
    expect((await birch.get('/v1/files')).body).toEqual({ items: [], next: null });
    const before = await ledger(office);
    for (const content of [shared, `${COUNSELING}\n`]) {
      const { body } = await upload(birch, content).expect(201);
      expect(body).toMatchObject({
        accepted: false,
        boards: [],
        summary: { accepted: { lines: 0 }, payable: { lines: 0 } },
      });
      expect(body.problems).toMatchObject([
        { level: 'interchange', message: expect.stringMatching(/board that you send for/) },
      ]);
      expect((await birch.get(`/v1/files/${body.id}`)).body.answers.map(({ kind }) => kind)).toEqual(['ta1']);
      expect(segments(await answerText(birch, body, 'ta1'), 'TA1')[0]).toMatch(/R\*009$/);
    }
    expect(await ledger(office)).toEqual(before);
    expect((await office.run('files', 'show', String(sent.id))).summary.accepted.submissions).toBe(17);
  });

  it("tells the receiving board that part of a provider's file was not read", async () => {
    const { body } = await upload(recovery, asTest(RECOVERY) + RECOVERY.replace(/^.*\n/, '')).expect(201);
    const staff = await office.as('auditor', { board: '25B' });
    const seen = (await staff.get(`/v1/files/${body.id}`).expect(200)).body;
    expect([seen.accepted, seen.problems[0].message]).toEqual([false, expect.stringMatching(/were not read/)]);
    await staff.get(`/v1/files/${body.id}/original`).expect(404);
  });

  it('pages the list', async () => {
    const auditor = await office.as('auditor');
    const all = (await auditor.get('/v1/files')).body.items.map(({ id }) => id);
    const first = (await auditor.get('/v1/files?limit=2')).body;
    const second = (await auditor.get(`/v1/files?limit=2&cursor=${first.next}`)).body;
    expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(all.slice(0, 4));
  });
});
