import { Office } from '../support/office';
import { Desk, launch } from './browser';

const EVERY_ROLE = ['admin', 'finance'];

let browser;
beforeAll(async () => (browser = await launch()));
afterAll(() => browser.close());

/** Opens every section in the navigation and each of its tabs, so that a new screen cannot be missed. */
async function inspectAll(desk, state) {
  const { page } = desk;
  const seen = [];
  for (const section of await page.getByRole('navigation', { name: 'Sections' }).getByRole('link').all()) {
    await section.click();
    await desk.settle();
    const tabs = await page.getByRole('navigation', { name: 'Parts of this page' }).getByRole('link').all();
    for (const [index, tab] of (tabs.length > 0 ? tabs : [section]).entries()) {
      if (index > 0) await tab.click();
      await desk.settle();
      const name = [state, await section.textContent(), tab !== section && (await tab.textContent())]
        .filter(Boolean)
        .join('-');
      expect({ name, errors: await page.getByRole('alert').allTextContents() }).toEqual({ name, errors: [] });
      await desk.inspect(name.toLowerCase().replaceAll(' ', '-'));
    }
    seen.push(await section.textContent());
  }
  return seen;
}

test('every screen is sound with nothing stored', async () => {
  const office = await Office.open();
  try {
    expect(await inspectAll(await Desk.of(browser, office, 'state', EVERY_ROLE), 'empty')).toContain(
      'Users and tokens',
    );
  } finally {
    await office.close();
  }
}, 600_000);

/** Leaves something on each list that the example's week does not fill. */
async function addLooseEnds(office) {
  const staff = await office.as(EVERY_ROLE);
  const claims = await office.run('claims', 'list');
  const numberOf = (line) => claims.find((claim) => claim.lineControlNumber === line).claimNumber;
  await office.run('claims', 'notify', numberOf('A14L1'));
  await office.load('eligibility', 'uci,plan,from', '4100004,MHMCD25STD,2026-01-01', '4100002,MHNON25DED,2025-07-01');
  await staff
    .post('/v1/authorizations/requests')
    .send({ uci: '4100001', upi: '10078', procedure: 'H0005', from: '2026-11-01', to: '2026-12-31', units: '20' })
    .expect(201);

  const { extracts } = (await staff.post('/v1/medicaid/extracts').send({}).expect(200)).body.result;
  const { id } = extracts.find(({ board, system }) => board === '25B' && system === 'MH');
  const { text } = await staff.get(`/v1/medicaid/extracts/${id}/sample-answer`).buffer();
  await office.run(
    'medicaid',
    'post',
    office.write('state.835', text.replace(`CLP*${numberOf('A01L1')}`, 'CLP*99999999990')),
  );
  const doubtful =
    'medicaid_id,last_name,first_name,birth_date,from\n910000000001,SAMPLE,MEDICAID,1981-03-14,2025-07-01';
  await staff.post('/v1/medicaid/eligibility').type('text/csv').send(doubtful).expect(200);
}

describe('two months after a week', () => {
  let office, desk;

  beforeAll(async () => {
    office = await Office.withExampleWeek();
    await office.on('2026-11-09').run('cycle', '--out', office.folder);
    await addLooseEnds(office);
    office.on('2027-01-11');
    desk = await Desk.of(browser, office, 'state', EVERY_ROLE);
  });
  afterAll(() => office.close());

  test('every screen is sound', async () => {
    expect(await inspectAll(desk, 'full')).toContain('Weekly run');
  }, 600_000);

  test("each record's page is sound, and opens from a deep link", async () => {
    const { claimNumber } = (await office.run('claims', 'list')).find((claim) => claim.lineControlNumber === 'A05L2');
    for (const [name, address, heading] of [
      ['claim', `/claims/${claimNumber}`, `Claim ${claimNumber}`],
      ['member', '/members/4100003', 'SAMPLE, DEDUCTIBLE'],
      ['provider', '/providers/10045', 'SAMPLE COUNSELING CENTER'],
      ['no-such-page', '/nowhere', 'No such page'],
    ]) {
      await desk.go(address);
      expect(await desk.page.locator('h1').textContent()).toBe(heading);
      await desk.inspect(name);
    }
  });

  test("a provider's user has only their own screens and claims", async () => {
    const clerk = await Desk.of(browser, office, 'clerk', ['provider'], { upi: '10078' });
    expect(await inspectAll(clerk, 'provider')).toEqual([
      'Home',
      'Jobs',
      'Files',
      'Claims',
      'Correction forms',
      'Authorizations',
      'Remittances',
    ]);
    expect(await clerk.rows('Remittances')).toMatchObject([{ Amount: '$96.66' }]);
    await clerk.follow('Claims');
    expect(await clerk.rows('Claims')).toHaveLength(5);
    const other = (await office.run('claims', 'list')).find(({ upi }) => upi === '10045');
    await clerk.go(`/claims/${other.claimNumber}`);
    expect(await clerk.page.getByRole('alert').textContent()).toMatch(/There is no/);
    await clerk.inspect('error');
  }, 600_000);
});
