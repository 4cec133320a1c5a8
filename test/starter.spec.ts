import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CatalogService } from '#contracts';
import { claimsOf, told } from './support/claims';
import { sectionsOf, tableIn } from './support/manual';
import { emptyDatabaseUrl, Office, scratchFolder } from './support/office';
import { launch } from './support/processes';

const { text } = sectionsOf('board-setup.md').find(({ title }) => title === 'Your first paid week');
const promised = tableIn(text).map((row) => row.Pays);

test("the manual's first week, typed word for word on today's date, pays what it says", async () => {
  const cwd = scratchFolder();
  const settings = { DATABASE_URL: await emptyDatabaseUrl(process.env.TEST_SCHEMA_TEMPLATE) };
  const printed = {};
  for (const [, line] of text.matchAll(/^claimboard (?!serve)(.*?) *(#.*)?$/gm)) {
    const { status, stdout, stderr } = await launch(line.split(' '), settings, { cwd }).ended;
    expect({ line, status, stderr }).toMatchObject({ line, status: 0 });
    printed[line.split(' ')[0]] = stdout;
  }
  expect(printed.import).not.toContain('Warning');
  expect(printed.readiness).toContain('Found 0 problems');

  const out = join(cwd, 'out');
  const remittances = readdirSync(out).filter((name) => name.endsWith('.835'));
  expect(remittances).toHaveLength(1);
  const remittance = readFileSync(join(out, remittances[0]), 'ascii');
  const paid = [...remittance.matchAll(/SVC\*[^*]+\*[\d.]+\*([\d.]+)/g)].map(([, amount]) => Number(amount).toFixed(2));
  expect(paid.sort()).toEqual(promised.toSorted());
  expect(Number(/BPR\*\w\*([\d.]+)/.exec(remittance)[1])).toBe(Number(/one check for \$([\d.]+\d)/.exec(text)[1]));
});

describe('the starter set', () => {
  let office;
  beforeEach(async () => (office = await Office.open()));
  afterEach(() => office.close());

  async function start(date) {
    await office.on(date).run('init', office.folder, '--starter');
    await office.run('import', office.folder);
    await office.run('rules', 'load', join(office.folder, 'rules'));
  }
  async function firstWeek() {
    await office.run('submit', join(office.folder, 'first-week.837'));
    return claimsOf(office);
  }

  test("works on the first day of a later year, and gives Medicaid's services to Medicaid", async () => {
    await start('2031-07-01');
    const claims = await firstWeek();
    expect(claims.map((claim) => claim.net)).toEqual(promised);
    expect(claims.map((claim) => claim.funding)).toEqual(['MCD', 'MCD', 'NON', 'NON', 'NON', 'NON']);

    const { rows } = await office.get(CatalogService).current();
    const priced = new Set(rows.rates.filter((rate) => rate.schedule === 'SAMPLE').map((rate) => rate.procedure));
    expect([...priced].sort()).toEqual(rows.procedures.map((row) => row.procedure).sort());

    const clerk = await office.as('admin');
    const lines = [{ serviceDate: '2031-07-01', procedure: '90832', units: '1', billed: '80.00' }];
    const keyed = { upi: '10045', uci: '4100001', patientControlNumber: 'K1', place: '11', diagnoses: ['F411'], lines };
    expect(
      (
        await clerk
          .post('/v1/claims')
          .send({ ...keyed, board: '25B' })
          .expect(201)
      ).body.claims[0].net,
    ).toBe('70.00');
  });

  test("turns Medicaid's services away once its rule is switched on", async () => {
    await start('2027-06-30');
    const path = join(office.folder, 'rules/starter.json');
    writeFileSync(path, readFileSync(path, 'utf8').replace('"enabled": false', '"enabled": true'));
    await office.run('rules', 'load', path);
    expect((await firstWeek()).slice(0, 3).map(told)).toEqual(['denied TOMCD', 'denied TOMCD', 'payable 15.00']);
  });

  test('keeps the files that are there, and says so', async () => {
    const [rates, workbook] = [office.write('rates.csv', 'mine'), office.write('plans.xlsx', 'mine')];
    const { stdout } = await office.command('init', office.folder, '--starter');
    expect(stdout).toContain(`${workbook} (kept)`);
    expect(stdout).toContain('may not fit the others');
    expect(readFileSync(rates, 'utf8')).toBe('mine');
    expect(readdirSync(office.folder).filter((name) => /^(rates|plans)/.test(name))).toEqual([
      'plans.xlsx',
      'rates.csv',
    ]);
    await expect(office.run('init', rates, '--starter')).rejects.toMatchObject({ code: 'BAD_FOLDER' });
  });
});
