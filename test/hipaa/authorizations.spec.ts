import { Office } from '../support/office';

const WANTED = { uci: '4100001', upi: '10045', procedure: 'H0004', from: '2026-10-01', to: '2026-12-31', units: '10' };
const COLUMNS = 'authorization_number,uci,upi,procedure,from,to,units';

describe('authorizations', () => {
  let office, staff, provider;
  let day = 0;
  const request = async (fields = {}) => {
    const to = `2026-12-${String(++day).padStart(2, '0')}`;
    return (
      await provider
        .post('/v1/authorizations/requests')
        .send({ ...WANTED, to, ...fields })
        .expect(201)
    ).body;
  };
  const act = ({ authorizationNumber }, action, body = {}) =>
    staff.post(`/v1/authorizations/${authorizationNumber}/${action}`).send(body);

  beforeAll(async () => {
    office = await Office.withReference();
    staff = await office.as('claims', { board: '25B' });
    provider = await office.as('provider', { upi: '10045' });
  });
  afterAll(() => office.close());

  it.each([
    ['approve', {}, { status: 'approved', responseCode: 'A1', unitsLeft: '10' }],
    ['approve', { units: '6' }, { status: 'approved', responseCode: 'A2', unitsLeft: '6' }],
    ['modify', { units: '12' }, { status: 'modified', responseCode: 'A6', unitsLeft: '12' }],
    ['deny', { reason: 'levelOfCare' }, { status: 'denied', responseCode: 'A3', unitsLeft: '0' }],
    ['cancel', {}, { status: 'cancelled', responseCode: 'C', unitsLeft: '0' }],
  ])('are pending until staff %s them with %j', async (action, body, expected) => {
    const pending = await request();
    expect(pending).toMatchObject({
      board: '25B',
      status: 'pending',
      responseCode: 'A4',
      unitsLeft: '0',
      clientName: null,
    });
    const decided = (await act(pending, action, body).expect(200)).body;
    expect(decided).toMatchObject({ ...expected, requested: { units: '10' } });
    expect(decided.history.map((event) => event.action)).toEqual(['request', action]);
  });

  it('refuse what makes no sense, and change nothing', async () => {
    const pending = await request();
    await act(pending, 'approve', { units: '11' }).expect(400);
    await act(pending, 'modify').expect(400);
    await act(pending, 'modify', { to: '2026-09-30' }).expect(400);
    await act(pending, 'modify', { units: '0' }).expect(400);
    await act(pending, 'deny').expect(400);
    await staff
      .post('/v1/authorizations')
      .send({ ...WANTED, to: pending.to })
      .expect(409);
    await act(pending, 'cancel').expect(200);
    expect((await act(pending, 'approve').expect(409)).body.code).toBe('WRONG_STATUS');
  });

  it('are decided once when two decide at the same moment', async () => {
    const pending = await request();
    const replies = await Promise.all([
      act(pending, 'deny', { reason: 'duplicate' }),
      act(pending, 'deny', { reason: 'notCovered' }),
    ]);
    expect(replies.map((reply) => reply.status).sort()).toEqual([200, 409]);
  });

  it("are hidden from other boards and providers, and are not a provider's to decide", async () => {
    const path = `/v1/authorizations/${(await request()).authorizationNumber}`;
    const otherBoard = await office.as('claims', { board: '48B' });
    for (const outsider of [otherBoard, await office.as('provider', { upi: '10078' })]) {
      await outsider.get(path).expect(404);
      await outsider.get(`${path}/response`).expect(404);
      await outsider.post('/v1/authorizations/requests').send(WANTED).expect(404);
      expect((await outsider.get('/v1/authorizations')).body.items).toEqual([]);
    }
    await otherBoard.post(`${path}/approve`).send({}).expect(404);
    await provider
      .post('/v1/authorizations/requests')
      .send({ ...WANTED, board: '48B' })
      .expect(400);
    await provider.post(`${path}/approve`).send({}).expect(403);
    await provider.post('/v1/authorizations').send(WANTED).expect(403);
  });

  it('are imported once, and an old file undoes no cancellation', async () => {
    const rows = [
      COLUMNS,
      'OLD1,4100002,10045,H0031,7/1/2026,2026-12-31,4',
      ',4100006,10045,H0031,2026-07-01,2026-12-31,2',
    ];
    expect(await office.load('authorizations', ...rows)).toMatchObject({ added: 2 });
    await office.run('authorizations', 'cancel', 'old1');
    expect(await office.load('authorizations', ...rows)).toMatchObject({ added: 0, changed: 0, unchanged: 2 });
    await office.load('authorizations', COLUMNS, ',4100006,10045,H0031,2026-07-01,2026-12-31,3');
    expect(await office.run('authorizations', 'list', '--procedure', 'H0031')).toMatchObject([
      { uci: '4100006', board: '48B', status: 'modified', units: '3' },
      { authorizationNumber: 'OLD1', board: '25B', status: 'cancelled' },
    ]);
    const exported = (await staff.get('/v1/exports/authorizations').expect(200)).text;
    expect(await office.load('authorizations', exported)).toMatchObject({ added: 0, changed: 0 });
  });

  it('name every bad row of an import', async () => {
    await office.load('authorizations', COLUMNS, 'TAKEN,4100002,10045,H0036,2026-07-01,2026-12-31,4');
    const refusal = await office
      .load(
        'authorizations',
        COLUMNS,
        'TAKEN,4100003,10045,H0036,2026-07-01,2026-12-31,4',
        ',999,10045,H9999,2026-07-01,2026-12-31,4',
        ',4100005,10045,H0036,2026-11-01,2026-12-31,4',
        ',4100002,10045,H0036,2026-07-01,2026-06-30,0',
      )
      .catch((error) => error);
    expect(refusal.problems.map(({ row, column }) => `${row} ${column}`)).toEqual([
      '2 authorization_number',
      '3 uci',
      '3 procedure',
      '4 board',
      '5 to',
      '5 units',
    ]);
  });
});
