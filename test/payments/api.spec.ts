import { createHash } from 'node:crypto';
import { DatabaseService } from '#database';
import { ScheduleService } from '#jobs';
import { eventually } from '../support/eventually';
import { Office } from '../support/office';
import { ALDER, BOARDS } from './support';

describe('the weekly run over HTTP', () => {
  let office;
  let alder;
  let birch;
  const items = async (client, path) => (await client.get(path).expect(200)).body.items;

  beforeAll(async () => {
    office = await Office.withExampleWeek();
    await office.on('2026-11-09').load('boards', BOARDS, `${ALDER},auditor`);
    alder = await office.as('finance', { board: '25B' });
    birch = await office.as('finance', { board: '48B' });
  });
  afterAll(() => office.close());

  it("is for finance alone, and only for one's own board", async () => {
    await (await office.as('claims')).post('/v1/cycle').expect(403);
    await (await office.as('auditor')).post('/v1/ap/post').expect(403);
    for (const path of ['cycle', 'ap/finalize', 'ap/register', 'ap/post', 'remit', 'verify']) {
      await birch.post(`/v1/${path}`).send({ board: '25B' }).expect(404);
    }
    expect((await birch.get('/v1/ap/finalize/preview').expect(200)).body).toMatchObject({ claims: 3, net: '261.00' });
  });

  it("goes step by step with the auditor's numbers", async () => {
    expect((await alder.post('/v1/ap/finalize').expect(200)).body).toMatchObject({
      state: 'done',
      result: { claims: 30 },
    });
    expect((await alder.post('/v1/ap/register').expect(200)).body.registers).toMatchObject([
      { register: 1, amount: '1523.33' },
    ]);
    const sheet = (await alder.get('/v1/registers/1/csv').expect(200)).text;
    const filled = sheet.replace('1426.67,,,', '1426.67,7001,,').replace('96.66,,,', '96.66,7002,,');

    const refused = await birch.post('/v1/ap/checks').type('text/csv').send(filled).expect(400);
    expect(refused.body.problems.map((each) => each.message)).toEqual(
      [1, 2].map((id) => `There is no payment ${id} of board 48B.`),
    );
    expect((await alder.post('/v1/ap/checks').type('text/csv').send(filled).expect(200)).body.posted).toHaveLength(2);
    expect((await alder.post('/v1/remit').expect(200)).body.result.issued).toHaveLength(2);
    expect((await alder.get('/v1/registers/1/page').expect(200)).text).toContain('$1,523.33');
  });

  it("runs a board's cycle on its schedule", async () => {
    await birch.put('/v1/cycle/schedules/25B').send({ cron: '0 6 * * MON' }).expect(404);
    await birch.put('/v1/cycle/schedules/48B').send({ cron: 'mondays' }).expect(400);
    await birch.put('/v1/cycle/schedules/48B').send({ cron: '0 6 * * MON', timeZone: 'America/New_York' }).expect(200);
    expect(await items(alder, '/v1/cycle/schedules')).toEqual([]);
    await office.get(DatabaseService).execute("UPDATE job_schedules SET next_run_at = now() - interval '1 minute'");
    await office.get(ScheduleService).restoreQueue();
    const lastJobId = await eventually(async () => (await items(birch, '/v1/cycle/schedules'))[0].lastJobId);
    await eventually(async () => (await birch.get(`/v1/jobs/${lastJobId}`)).body.state === 'done');
    expect(await items(birch, '/v1/payments')).toMatchObject([{ payment: 3, amount: '261.00', status: 'posted' }]);
    await birch.delete('/v1/cycle/schedules/48B').expect(204);
    expect((await birch.post('/v1/cycle').expect(200)).body.result.remit.issued).toEqual([]);
  });

  it('shows a board only its own', async () => {
    for (const path of [
      'payments/1',
      'registers/1',
      'registers/1/csv',
      'registers/1/page',
      'remittances/1',
      'remittances/1/835',
    ]) {
      await birch.get(`/v1/${path}`).expect(404);
    }
    expect(await items(birch, '/v1/remittances?board=25B')).toEqual([]);
    expect(await items(birch, '/v1/registers')).toMatchObject([{ board: '48B' }]);
    expect((await birch.post('/v1/verify').expect(200)).body.result).toMatchObject({
      ok: true,
      claims: 3,
      payments: 1,
    });
    await birch.post('/v1/balances/25B/10045/write-offs').send({ amount: '1.00' }).expect(404);
    expect(
      (await alder.post('/v1/balances/25B/10045/refunds').send({ amount: '1.00', checkNumber: '9' }).expect(409)).body
        .code,
    ).toBe('NO_BALANCE');
  });

  it('shows a provider only its own remittances, from every board', async () => {
    const counseling = await office.as('provider', { upi: '10045' });
    const page = (await counseling.get('/v1/remittances?limit=1').expect(200)).body;
    const [older] = await items(counseling, `/v1/remittances?cursor=${page.next}`);
    expect([page.items[0].board, older.board]).toEqual(['48B', '25B']);
    const download = await counseling.get('/v1/remittances/1/835').responseType('blob').expect(200);
    expect(createHash('sha256').update(download.body).digest('hex')).toBe(older.sha256);
    expect((await counseling.get('/v1/remittances/1/advice').expect(200)).text).toContain('Check 7001');
    for (const path of ['2', '2/835', '2/advice', '1/reversals'])
      await counseling.get(`/v1/remittances/${path}`).expect(404);
    for (const path of ['payments', 'registers', 'balances']) await counseling.get(`/v1/${path}`).expect(403);
  });

  it('gives the advice as JSON and as CSV', async () => {
    const advice = (await alder.get('/v1/remittances/2/advice?format=json').expect(200)).body;
    expect(advice).toEqual(await office.run('remittances', 'advice', '2'));
    expect(advice).toMatchObject({ remittance: { amount: '96.66' }, balances: [] });
    expect(advice.lines.map((line) => line.paid)).toEqual(['56.16', '40.50', '0.00', '0.00', '0.00']);
    const { stdout } = await office.command('remittances', 'advice', '2');
    expect(stdout.split('\n')[2]).toContain(
      '50.00,45.00,0.00,40.50,HF,"CO-45 5.00 Above the contract rate; CO-104 4.50 Withheld',
    );
  });

  it('leaves the files of a run over HTTP for `remit` to write', async () => {
    const { written } = await office.run('remit', '--out', office.folder);
    expect(written.filter((file) => file.endsWith('.835'))).toHaveLength(3);
  });
});
