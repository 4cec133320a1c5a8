import { CatalogService } from '#contracts';
import { Office } from '../support/office';

const [ANN, BOB, CAL] = ['1234567893', '1245319599', '1003000126'];

let office;
beforeAll(async () => void (office = await Office.withReference()));
afterAll(() => office.close());

const exported = async (kind, start = '') =>
  (await office.run('export', kind)).csv
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .filter((row) => row.startsWith(start))
    .sort();
const problemsOf = (loading) => loading.catch((error) => error.problems.map(({ row, column }) => `${row} ${column}`));
const national = (kind, name, lines, ...words) =>
  office.run('import', kind, office.write(name, lines.join('\r\n')), ...words);

describe('practitioners', () => {
  it('have a level by provider and date', async () => {
    const rows = [`${ANN},S,A,trainee,,`, `${ANN},S,A,licensed,,2026-07-01`, `${ANN},S,A,aide,10078,`];
    await office.load('practitioners', 'npi,last_name,first_name,level,upi,from', ...rows);
    const catalog = await office.get(CatalogService).current();
    const asked = [
      [ANN, '10045', '2026-06-30'],
      [ANN, '10045', '2026-07-01'],
      [ANN, '10078', '2026-07-01'],
      [BOB, '10045', '2026-07-01'],
    ];
    expect(asked.map((each) => catalog.levelOf(...each))).toEqual(['TRAINEE', 'LICENSED', 'AIDE', null]);
  });

  it('are refused by row and column', async () => {
    const loading = office.load('practitioners', 'npi,last_name,first_name,level,upi', '12,S,B,MD,', `${BOB},S,B,MD,9`);
    expect(await problemsOf(loading)).toEqual(['2 npi', '3 upi']);
  });

  it('are added by any board, and changed by the state alone', async () => {
    const board = await office.as('contracts', { board: '25B' });
    const bob = { npi: BOB, lastName: 'S', firstName: 'B', level: 'MD' };
    await board.post('/v1/practitioners').send(bob).expect(201);
    await board.post('/v1/practitioners').send(bob).expect(201);
    for (const change of [{ level: 'AIDE' }, { level: 'AIDE', upi: '10045' }, { to: '2026-01-01' }])
      await board
        .post('/v1/practitioners')
        .send({ ...bob, ...change })
        .expect(403);
    expect(await exported('practitioners', BOB)).toEqual([`${BOB},S,B,MD,,,`]);
  });
});

describe('a code set', () => {
  it('is changed only by the board that made it, or by the state', async () => {
    const [own, other] = [
      await office.as('contracts', { board: '25B' }),
      await office.as('contracts', { board: '48B' }),
    ];
    const { body } = await own.post('/v1/code-sets/codes').send({ set: 'dx', code: 'f32.*' }).expect(201);
    await other.post('/v1/code-sets/codes').send({ set: 'DX', code: 'J069' }).expect(403);
    await other.delete(`/v1/code-sets/codes/${body.items[0].id}`).expect(403);
    await office.load('code_sets', 'set,code', 'DX,F41.1');
    expect(await exported('code_sets', 'DX')).toEqual(['DX,F32*,,', 'DX,F411,,']);

    await own.delete(`/v1/code-sets/codes/${body.items[0].id}`).expect(200);
    expect((await office.get(CatalogService).current()).inSet('DX', 'F329', '2026-10-01')).toBe(false);
    expect((await own.get('/v1/code-sets')).body.items).toEqual([{ set: 'DX', codes: 1, madeByYourBoard: true }]);
  });

  it('is refused whole for one bad code', async () => {
    expect(await problemsOf(office.load('code_sets', 'set,code', 'NEW,F1*', 'NEW,F*1', 'NEW,F10 F11'))).toEqual([
      '3 code',
      '4 code',
    ]);
    expect(await exported('code_sets', 'NEW')).toEqual([]);
  });
});

describe('the ICD-10-CM order file', () => {
  const lines = (...codes) =>
    codes.map(
      (code, at) =>
        `${String(at + 1).padStart(5, '0')} ${code.padEnd(7)} ${code.length > 3 ? 1 : 0} A made-up description`,
    );

  it('gives the billable codes, and a newer one dates what it adds and drops', async () => {
    expect(await national('icd10', 'icd10cm_order_2026.txt', lines('F32', 'F320', 'F328'))).toMatchObject({
      rows: 3,
      added: 2,
    });
    const newer = () => national('icd10', 'icd10cm_order_2027.txt', lines('F32', 'F320', 'F3289'));
    expect(await newer()).toMatchObject({ added: 1, changed: 1, unchanged: 1 });
    expect(await newer()).toMatchObject({ added: 0, changed: 0 });
    expect(await exported('code_sets', 'ICD10')).toEqual([
      'ICD10,F320,,',
      'ICD10,F328,,2026-09-30',
      'ICD10,F3289,2026-10-01,',
    ]);
  });

  it('is refused when it is older, damaged, some other file, or from a board', async () => {
    await expect(national('icd10', 'icd10cm_order_2026.txt', lines('F320'))).rejects.toThrow('oldest first');
    await expect(national('icd10', 'order.txt', [...lines('F320'), 'F321'])).rejects.toThrow('row 2');
    await expect(national('icd10', 'codes.txt', ['F320    A description'])).rejects.toThrow(
      'is not the ICD-10-CM order file',
    );
    const board = await office.as('contracts', { board: '25B' });
    await board.post('/v1/imports/icd10').type('text/csv').send(lines('F320')[0]).expect(403);
  });

  it('takes its first date from the request', async () => {
    const admin = await office.as('admin');
    await admin
      .post('/v1/imports/icd10?from=2027-04-01')
      .type('text/csv')
      .send(lines('F320', 'F328').join('\n'))
      .expect(200);
    expect(await exported('code_sets', 'ICD10,F328')).toEqual([
      'ICD10,F328,,2026-09-30',
      'ICD10,F328,2027-04-01,',
      'ICD10,F3289,2026-10-01,2027-03-31',
    ]);
  });
});

describe('the exclusion list', () => {
  const file = (...rows) => [
    'LASTNAME,BUSNAME,NPI,EXCLDATE,REINDATE',
    ...rows.map((row) => `SAMPLE,"SAMPLE, INC",${row}`),
  ];

  it('gives each NPI from its first exclusion until it is reinstated', async () => {
    const rows = [`${ANN},20200115,00000000`, `${ANN},20220301,0`, `${BOB},20180101,20200601`, '0000000000,20190101,0'];
    expect(await national('leie', 'UPDATED.csv', file(...rows))).toMatchObject({ rows: 4, added: 2, warnings: [] });
    expect(await exported('code_sets', 'LEIE')).toEqual([
      `LEIE,${ANN},2020-01-15,`,
      `LEIE,${BOB},2018-01-01,2020-05-31`,
    ]);
  });

  it('ends no one for being absent from a supplement, but does for the whole list', async () => {
    await national('leie', '2609excl.csv', file(`${CAL},20260920,0`));
    await national('leie', '2610rein.csv', file(`${CAL},20260920,20261020`));
    expect(await exported('code_sets', `LEIE,${ANN}`)).toEqual([`LEIE,${ANN},2020-01-15,`]);
    await national('leie', 'UPDATED.csv', file(`${BOB},20261001,0`));
    expect(await exported('code_sets', 'LEIE')).toEqual([
      `LEIE,${CAL},2026-09-20,2026-10-19`,
      `LEIE,${ANN},2020-01-15,2026-11-01`,
      `LEIE,${BOB},2018-01-01,2020-05-31`,
      `LEIE,${BOB},2026-10-01,`,
    ]);
  });

  it('is refused when it would end most of a long list', async () => {
    await national(
      'leie',
      'UPDATED.csv',
      file(...Array.from({ length: 150 }, (_, at) => `${1900000000 + at},20200101,0`)),
    );
    await expect(national('leie', 'october.csv', file(`${ANN},20261001,0`))).rejects.toThrow('would end 150');
  });
});

describe('other insurance', () => {
  it("is exported and withdrawn only within the board's members", async () => {
    await office.load('insurance', 'uci,carrier,from,policy', '4100007,Some Carrier,2026-01-01,P-1');
    expect(await exported('insurance')).toEqual(['4100007,SOME CARRIER,2026-01-01,,P-1']);
    const [own, other] = [
      await office.as('membership', { board: '25B' }),
      await office.as('membership', { board: '48B' }),
    ];
    expect((await other.get('/v1/exports/insurance')).text).not.toContain('4100007');
    const [{ id }] = (await own.get('/v1/members/4100007/insurance')).body.items;
    await own.delete(`/v1/members/4100001/insurance/${id}`).expect(404);
    expect((await own.delete(`/v1/members/4100007/insurance/${id}`)).body.items).toEqual([]);
  });
});
