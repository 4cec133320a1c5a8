import { Office } from '../support/office';
import { LARGE_CLAIM } from './policy-folder';

const files = [{ name: 'large.json', content: JSON.stringify(LARGE_CLAIM) }];

let office, own, other, version;
beforeAll(async () => {
  office = await Office.withReference();
  [own, other] = [await office.as('contracts', { board: '25B' }), await office.as('contracts', { board: '48B' })];
  ({ version } = (await own.post('/v1/rules/load').send({ files, note: 'Large claims' }).expect(200)).body);
});
afterAll(() => office.close());

const mine = ({ body }) => body.rules.find(({ name }) => name === 'large-claim');

test("a board's caller changes its own rules without naming the board, and reads them in plain words", async () => {
  expect(mine(await own.get('/v1/rules'))).toMatchObject({
    source: 'board',
    words: 'When allowed is more than $400.00: hold with xxxBA.',
  });
  expect((await own.get('/v1/rules/versions')).body.items[0]).toMatchObject({ version, note: 'Large claims' });
  expect((await own.get('/v1/rules/differences?older=1')).body.differences).toMatchObject([{ change: 'added' }]);
});

test('another board neither sees nor changes them', async () => {
  expect(mine(await other.get('/v1/rules'))).toBeUndefined();
  expect((await other.get('/v1/rules/versions')).body.items).toMatchObject([{ source: 'shipped' }]);
  for (const path of ['rules', 'rules/export', 'reasons']) {
    await other.get(`/v1/${path}?board=25B`).expect(404);
    await other.get(`/v1/${path}?version=${version}`).expect(404);
  }
  await other.get('/v1/rules/versions?board=25B').expect(404);
  await other.get(`/v1/rules/differences?older=${version}`).expect(404);
  await other.get(`/v1/rules/differences?older=1&newer=${version}`).expect(404);
  for (const path of ['check', 'load']) await other.post(`/v1/rules/${path}`).send({ files, board: '25B' }).expect(404);
  await other.post('/v1/rules/restore').send({ version }).expect(404);
});

test('only an admin loads statewide, and an auditor only checks', async () => {
  const [contracts, auditor, admin] = [
    await office.as('contracts'),
    await office.as('auditor'),
    await office.as('admin'),
  ];
  const later = { files, from: '2030-01-01' };
  await contracts.post('/v1/rules/load').send(later).expect(403);
  await contracts.post('/v1/rules/restore').send({ version: '1' }).expect(403);
  await auditor
    .post('/v1/rules/load')
    .send({ ...later, board: '48B' })
    .expect(403);
  expect((await auditor.post('/v1/rules/check').send(later).expect(200)).body).toMatchObject({ changed: true });
  await admin
    .post('/v1/rules/load')
    .send({ ...later, board: '99Z' })
    .expect(404);
  expect((await admin.post('/v1/rules/load').send(later).expect(200)).body).toMatchObject({
    board: null,
    changed: true,
  });
  expect(mine(await other.get('/v1/rules?on=2030-01-01'))).toMatchObject({ source: 'state' });
});

test('an export can be sent back whole, and bad files are refused with their problems', async () => {
  const { body } = await own.get('/v1/rules/export').expect(200);
  expect((await own.post('/v1/rules/load').send(body).expect(200)).body).toMatchObject({ version, changed: false });
  const bad = [{ name: 'bad.json', content: { ...LARGE_CLAIM, event: { type: 'hold' } } }];
  expect((await own.post('/v1/rules/load').send({ files: bad }).expect(400)).body).toMatchObject({
    code: 'INVALID_RULES',
    problems: [{ file: 'bad.json', subject: 'rule "large-claim"', message: 'event needs "params".' }],
  });
});

test('every role reads the reason codes, and staff the vocabulary', async () => {
  const provider = await office.as('provider', { upi: '10045' });
  const { items } = (await provider.get('/v1/reasons').expect(200)).body;
  expect(items.find(({ code }) => code === 'NONWC')).toMatchObject({
    funding: 'NON',
    actions: ['hold', 'deny', 'reverse'],
    adjustment: { group: 'CO', code: '16', remark: 'N382' },
  });
  await provider.get('/v1/rules').expect(403);
  const { stages } = (await own.get('/v1/rules/vocabulary').expect(200)).body;
  expect(stages.find(({ stage }) => stage === 'adjudication').facts).toContainEqual(
    expect.objectContaining({ name: 'allowed', type: 'money' }),
  );
});
