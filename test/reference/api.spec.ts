import { DatabaseService } from '#database';
import { Office } from '../support/office';
import { formatted, workbook } from '../support/workbook';

const PERSON = { lastName: 'TEST', firstName: 'ONE', birthDate: '1990-01-31', sex: 'F' };
const PROVIDER = {
  name: 'SAMPLE CLINIC',
  taxId: '318000099',
  address: '9 ASH ST',
  city: 'AKRON',
  state: 'OH',
  zip: '44301',
};

let office: Office;
let state, alder, birch;

beforeAll(async () => {
  office = await Office.withReference();
  state = await office.as('admin');
  alder = await office.as(['contracts', 'membership'], { board: '25B' });
  birch = await office.as(['contracts', 'membership'], { board: '48B' });
});
afterAll(() => office.close());

const listed = async (request, key) => (await request.expect(200)).body.items.map((item) => item[key]);
const upload = (client, path, content) =>
  client.post(`/v1/imports/${path}`).type('application/octet-stream').send(Buffer.from(content));
const exported = async (client, kind) => (await client.get(`/v1/exports/${kind}`).expect(200)).text;
const trailOf = async (subject) =>
  (
    await office
      .get(DatabaseService)
      .query('SELECT action FROM audit_entries WHERE subject = $1 ORDER BY id', [subject])
  ).map((entry) => entry.action);

describe("another board's records", () => {
  const from = '2026-12-01';
  it.each([
    ['get', 'boards/25B'],
    ['get', 'plans/MHNON25STD'],
    ['get', 'contracts/N45'],
    ['get', 'rates?contract=N45'],
    ['get', 'rates/6'],
    ['delete', 'rates/6'],
    ['get', 'members/4100001'],
    ['get', 'members/4100001/spans?history=true'],
    ['get', 'members/4100001/history'],
    ['delete', 'members/4100001/spans/1'],
    ['patch', 'boards/25B', { name: 'X' }],
    ['patch', 'plans/MHNON25STD', { board: '48B' }],
    ['patch', 'plans/MHNON48STD', { board: '25B' }],
    ['patch', 'members/4100001', { city: 'X' }],
    ['post', 'plans', { plan: 'MHNON25STD', board: '48B', lineOfBusiness: 'NON', group: 'G', securityCode: 'B' }],
    ['post', 'contracts', { contract: 'N45', upi: '10045', funding: 'NON', board: '48B', from }],
    ['post', 'contracts', { contract: 'NEW', upi: '10045', funding: 'NON', board: '25B', from }],
    ['post', 'rates', { contract: 'N45', procedure: 'H0004', rate: '1', from }],
    ['post', 'limits', { procedure: 'H0004', period: 'day', units: '1', board: '25B' }],
    ['post', 'members/4100001/spans', { plan: 'MHNON48STD', from }],
    ['post', 'members/4100006/spans', { plan: 'MHNON25STD', from }],
  ])('answer 404 to %s %s', async (...[method, path, body]) => {
    const answer = await birch[method](`/v1/${path}`).send(body).expect(404);
    expect(answer.body.code).toBe('NOT_FOUND');
    if (method === 'get') await alder.get(`/v1/${path}`).expect(200);
  });

  it('are left out of lists, searches and exports', async () => {
    expect(await listed(birch.get('/v1/boards'), 'board')).toEqual(['48B']);
    expect(await listed(birch.get('/v1/plans'), 'plan')).toEqual(['MHMCD48STD', 'MHNON48STD']);
    expect(await listed(birch.get('/v1/contracts?history=true'), 'contract')).toEqual(['M45', 'M78']);
    expect(new Set(await listed(birch.get('/v1/rates'), 'contract'))).toEqual(new Set(['M45', 'M78']));
    expect(await listed(birch.get('/v1/members?search=sample'), 'uci')).toEqual(['4100006', '4100008']);
    for (const search of ['4100001', '910000000001', '3/14/1980']) {
      expect(await listed(birch.get('/v1/members').query({ search }), 'uci')).toEqual([]);
    }
    for (const kind of ['boards', 'plans', 'contracts', 'rates', 'members', 'eligibility']) {
      expect(await exported(birch, kind)).not.toMatch(/25B|N45|4100001/);
      expect(await exported(alder, kind)).toMatch(/25B|N45|4100001/);
    }
  });

  it('cannot be written or matched through a file', async () => {
    const header = 'uci,last_name,first_name,birth_date,sex\n';
    const { body } = await upload(birch, 'members', `${header}4100001,SAMPLE,MEDICAID,1980-03-14,F`).expect(400);
    expect(body.problems).toMatchObject([{ row: 2, column: 'uci' }]);
    const dry = await upload(birch, 'members?dryRun=true', `${header},SAMPLE,MEDICAID,1980-03-14,F`).expect(200);
    expect(dry.body).toMatchObject({ added: 1, warnings: [{ message: expect.stringContaining('Another board') }] });
    expect(dry.text).not.toContain('4100001');
  });

  it('include its spans of a member who moved', async () => {
    await state.post('/v1/members/4100003/spans').send({ plan: 'MHNON48STD', from: '2026-10-01' }).expect(201);
    expect((await alder.get('/v1/members/4100003')).body.spans).toMatchObject([
      { plan: 'MHNON25DED', to: '2026-09-30' },
    ]);
    expect(await listed(birch.get('/v1/members/4100003/spans?history=true'), 'plan')).toEqual(['MHNON48STD']);
    expect(await listed(alder.get('/v1/members?search=4100003'), 'plan')).toEqual([null]);
    await birch.post('/v1/members/4100003/spans').send({ plan: 'MHNON48STD', from: '2026-09-30' }).expect(403);
  });
});

describe('only the state', () => {
  const from = '2027-01-01';
  it.each([
    ['sets a Medicaid rate', 'post', 'rates', { contract: 'M45', procedure: 'H0004', rate: '23', from }],
    ['withdraws one', 'delete', 'rates/10', undefined],
    ['sets a statewide contract', 'post', 'contracts', { contract: 'S78', upi: '10078', funding: 'NON', from }],
    [
      'takes over one',
      'post',
      'contracts',
      { contract: 'M78', upi: '10078', funding: 'NON', board: '25B', panel: 'P', from },
    ],
    [
      'makes a contract Medicaid',
      'post',
      'contracts',
      { contract: 'G78', upi: '10078', funding: 'MCD', board: '25B', from },
    ],
    ['sets a statewide limit', 'post', 'limits', { procedure: 'H0004', period: 'day', units: '8' }],
    ['changes a procedure', 'patch', 'procedures/H0025', { medicaidModifiers: ['HF'] }],
    [
      "changes a provider's account",
      'patch',
      'providers/10045',
      { bankRouting: '011000015', bankAccount: '5550001234' },
    ],
    ["changes a provider's address", 'patch', 'providers/10045', { address: '1 OTHER ST' }],
    [
      'names a vendor',
      'post',
      'providers',
      { ...PROVIDER, upi: '98', npi: '1234567893', vendor: 'V1', vendorName: 'V' },
    ],
    ["shares a provider's NPI", 'post', 'providers', { ...PROVIDER, upi: '97', npi: '1999000452' }],
    ["changes a board's account", 'patch', 'boards/25B', { bankAccount: '5550009999' }],
  ])('%s', async (_, method, path, body) => {
    for (const client of [alder, await office.as('contracts')])
      await client[method](`/v1/${path}`).send(body).expect(403);
    await state[method](`/v1/${path}`)
      .send(body)
      .expect(method === 'post' ? 201 : 200);
  });

  it('does so by file', async () => {
    const { body } = await upload(alder, 'rates', 'contract,procedure,from,rate\nM45,H0031,1/1/27,1').expect(400);
    expect(body.problems).toMatchObject([{ row: 2, message: expect.stringContaining('Only the state') }]);
    await upload(await office.as('contracts'), 'Members', 'uci').expect(403);
  });
});

describe('contracts', () => {
  it('are set up by a board, from the provider to the rate', async () => {
    const provider = { ...PROVIDER, upi: '0099', npi: '1999000999' };
    expect((await birch.post('/v1/providers').send(provider).expect(201)).body).toMatchObject({
      upi: '99',
      eraVersion: '5010',
    });
    await birch.post('/v1/providers').send(provider).expect(409);
    await birch.patch('/v1/providers/99').send({ eraVersion: '4010' }).expect(200);
    const contract = {
      contract: 'b99',
      upi: '99',
      funding: 'NON',
      board: '48B',
      from: '2026-07-01',
      withholdPercent: '12.5',
    };
    expect((await birch.post('/v1/contracts').send(contract).expect(201)).body.items).toMatchObject([
      { contract: 'B99', withholdPercent: '12.5' },
    ]);

    const sheet = workbook({
      Sheet1: [
        ['Contract', 'Procedure', 'From', 'Rate'],
        ['B99', 'H0004', formatted(46204, 'date'), 20],
      ],
    });
    expect((await upload(birch, 'rates?dryRun=true', sheet).expect(200)).body).toMatchObject({
      dryRun: true,
      added: 1,
    });
    expect(await listed(birch.get('/v1/rates?contract=B99'), 'rate')).toEqual([]);
    await upload(birch, 'rates', sheet).expect(200);
    await birch
      .post('/v1/rates')
      .send({ contract: 'B99', procedure: 'H0004', from: '2026-10-01', rate: '21.5' })
      .expect(201);
    expect(await listed(birch.get('/v1/rates?contract=B99&on=2026-09-30'), 'rate')).toEqual(['20.00']);
    expect(await listed(birch.get('/v1/rates?contract=B99&history=true'), 'rate')).toEqual(['20.00', '20.00', '21.50']);
  });

  it('are edited field by field, with the checks of an import', async () => {
    const { body } = await alder.patch('/v1/plans/mhnon25ded').send({ copay: null }).expect(200);
    expect(body).toMatchObject({ copay: '0.00', deductible: '50.00' });
    expect(
      (await alder.patch('/v1/plans/MHNON25DED').send({ copay: '1.005', group: null }).expect(400)).body.problems,
    ).toMatchObject([{ column: 'group' }, { column: 'copay' }]);
    await alder.patch('/v1/plans/MHNON25DED').send({ plan: 'OTHER' }).expect(400);
    await alder.post('/v1/imports/rates').send({ rate: 1 }).expect(400);
  });

  it('never show a bank account', async () => {
    await state.patch('/v1/providers/10078').send({ bankAccount: '5550004321' }).expect(200);
    const { body } = await state.patch('/v1/providers/10078').send({ city: 'AKRON' }).expect(200);
    expect(body.bankAccount).toBe('*****4321');
    const history = await listed(alder.get('/v1/providers/10078/history'), 'record');
    expect(history).toMatchObject([{ city: 'COLUMBUS', bankAccount: '*****4321' }, { bankAccount: null }]);
    expect(await exported(state, 'providers')).not.toContain('5550004321');
    expect(await listed(alder.get('/v1/providers?search=recovery'), 'bankAccount')).toEqual(['*****4321']);
    expect((await office.command('export', 'providers')).stdout).toContain('5550004321');
  });
});

describe('members', () => {
  it('belong to the board that enrolls them, and every change and look is audited', async () => {
    const { body } = await alder
      .post('/v1/members')
      .send({ ...PERSON, ssn: '900-00-1234' })
      .expect(201);
    expect(body).toMatchObject({ uci: '1000001', ssn: '*****1234', spans: [], warnings: [] });
    await birch.get('/v1/members/1000001').expect(404);
    await alder.patch('/v1/members/01000001').send({ ssn: body.ssn, city: 'AKRON' }).expect(200);
    expect(await listed(alder.get('/v1/members/1000001/history'), 'record')).toMatchObject([
      { ssn: '*****1234', city: null },
    ]);
    const [span] = (
      await alder.post('/v1/members/1000001/spans').send({ plan: 'MHNON25STD', from: '2026-07-01' }).expect(201)
    ).body.items;
    expect(await listed(alder.delete(`/v1/members/1000001/spans/${span.id}`), 'id')).toEqual([]);
    expect(await listed(alder.get('/v1/members?search=test'), 'uci')).toEqual(['1000001']);
    expect((await trailOf('1000001')).join(' ').replaceAll('member.', '')).toBe(
      'add view change view view span.add view span.supersede view list',
    );
    await exported(alder, 'members');
    expect((await trailOf('members')).at(-1)).toBe('reference.export');
  });

  it('are not enrolled twice without a warning, which reveals no other board', async () => {
    const person = { lastName: 'Sample', firstName: 'Local', birthDate: '1984-04-04', sex: 'F' };
    const married = await alder
      .post('/v1/members')
      .send({ ...person, lastName: 'MARRIED' })
      .expect(409);
    expect(married.body).toMatchObject({
      code: 'LIKELY_DUPLICATE',
      matches: [{ uci: '4100007' }],
      atAnotherBoard: false,
    });
    const elsewhere = await birch.post('/v1/members').send(person).expect(409);
    expect(elsewhere.body).toMatchObject({ matches: [], atAnotherBoard: true });
    expect(elsewhere.text).not.toMatch(/4100007|25B/);
    const guess = await birch
      .post('/v1/members/duplicates')
      .send({ ...person, firstName: 'X' })
      .expect(200);
    expect(guess.body).toEqual({ matches: [], atAnotherBoard: false });
    const { body } = await birch
      .post('/v1/members')
      .send({ ...person, notDuplicate: true })
      .expect(201);
    expect(body.uci).not.toBe('4100007');
    await birch
      .post('/v1/members')
      .send({ ...PERSON, uci: '4100007', notDuplicate: true })
      .expect(409);
  });

  it.each(['004100002', '7/2/1975', 'sample, sl', 'Sámple slid', 'sliding sam'])('are found by %s', async (search) => {
    expect(await listed(alder.get('/v1/members').query({ search }), 'uci')).toEqual(['4100002']);
  });

  it('are found by Medicaid id and by plan', async () => {
    expect(await listed(alder.get('/v1/members?search=910000000004'), 'plan')).toEqual(['MHMCD25STD']);
    expect(await listed(state.get('/v1/members?plan=MHMCD48STD'), 'uci')).toEqual(['4100008']);
    expect(await listed(alder.get('/v1/members?plan=MHNON48STD'), 'uci')).toEqual([]);
  });
});

it.each(['members', 'rates', 'limits', 'procedures'])(
  'pages through %s without losing or repeating one',
  async (path) => {
    const paged: unknown[] = [];
    for (let cursor; cursor !== null;) {
      const { body } = await state.get(`/v1/${path}`).query({ limit: 2, cursor }).expect(200);
      paged.push(...body.items);
      cursor = body.next;
    }
    expect(paged.length).toBeGreaterThan(2);
    expect(paged).toEqual((await state.get(`/v1/${path}`)).body.items);
  },
);
