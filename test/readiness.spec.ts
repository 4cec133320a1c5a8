import { DatabaseService } from '#database';
import { allocate, loadAllocations, sendVisits, visit, withFunds } from './funds/support';
import { Office } from './support/office';

let office;
beforeAll(async () => (office = await Office.withReference()));
beforeEach(() => office.on('2026-11-02'));
afterAll(() => office.close());

const inWords = ({ severity, code, subject }) => `${severity} ${code}: ${subject}`;
const findings = async () => (await office.run('readiness')).findings;

/** What the change adds to the findings. It is undone afterwards. */
async function foundAfter(change) {
  const before = new Set((await findings()).map(inWords));
  return office.get(DatabaseService).rehearse(async () => {
    await change();
    return (await findings()).map(inWords).filter((words) => !before.has(words));
  });
}

const contracts = (...rows) => office.load('contracts', 'contract,upi,funding,board,from,to,program,schedule', ...rows);
const levelRate = () => office.load('rates', 'contract,procedure,level,from,rate', 'N45,H0004,NURSE,2026-01-01,30');
const nurse = (upi, to = '') =>
  office.load('practitioners', 'npi,last_name,first_name,level,upi,to', `1999001047,SAMPLE,NURSE,NURSE,${upi},${to}`);
const noMedicaidModifiers = async () => {
  const codes = ['H0004', 'H0031', 'H0036', 'S0201', 'S9484', 'H0005'];
  const rows = codes.map((code) => `${code},Service,MH,HE,`);
  await office.load('procedures', 'procedure,description,system,modifiers,medicaid_modifiers', ...rows);
};
const fundingRule = (fact, value) => {
  const event = { type: 'fund', params: { funding: 'MCD' } };
  const rule = { name: 'medicaid-funding', conditions: { all: [{ fact, operator: 'equal', value }] }, event };
  return office.run('rules', 'load', office.write('rule.json', JSON.stringify(rule)), '--board', '25B');
};
const inTurn =
  (...steps) =>
  async () => {
    for (const step of steps) await step();
  };
const funds = () => withFunds(office);
const allocations = (...rows) => inTurn(funds, () => loadAllocations(office, ...rows));
const [LEVY, GRANT] = ['Allocation of LEVY to N45', 'Allocation of GRANT to N45'];

test('the example has notices and no problem, and each says what to do', async () => {
  const readiness = await office.run('readiness', '--board', '25B');
  expect(readiness.ready).toBe(true);
  // N45 has a rate for S9484, which Medicaid covers, and M45 has none.
  expect(readiness.findings.map(inWords)).toEqual([
    'notice COMMUNITY_NOT_MEDICAID: Plan MHMCD25STD',
    'notice NO_MEDICAID_RATE: Provider 10045',
    'notice PLACEHOLDER_FFP: Medicaid',
    'notice PLACEHOLDER_STATE_IDS: Medicaid',
  ]);
  expect((await office.command('readiness')).stdout).toMatch(/no Medicaid rate for S9484\..*\n {2}To do: /);
});

test.each([
  [
    'no procedure that Medicaid covers',
    noMedicaidModifiers,
    ['problem NEVER_MEDICAID: Plan MHMCD25STD', 'problem NEVER_MEDICAID: Plan MHMCD48STD'],
  ],
  [
    'a funding rule that cannot fire',
    () => fundingRule('plan', 'MISTYPED'),
    ['problem NEVER_MEDICAID: Plan MHMCD25STD'],
  ],
  ['a funding rule that turns on the client', () => fundingRule('county', 'ALDER'), []],
  [
    'a contract with no rates',
    () => contracts('Y45,10045,NON,25B,2026-07-01,,YOUTH,'),
    ['problem NO_RATES: Contract Y45'],
  ],
  ["next year's with none", () => contracts('Y45,10045,NON,25B,2027-07-01,,YOUTH,'), ['notice NO_RATES: Contract Y45']],
  ['an ended one with none', () => contracts('Y45,10045,NON,25B,2026-07-01,2026-11-01,YOUTH,'), []],
  [
    'a contract in its last 30 days',
    () => contracts('N45,10045,NON,25B,2025-07-01,2026-12-02,,'),
    ['notice CONTRACT_ENDS: Contract N45'],
  ],
  ['one with a day more', () => contracts('N45,10045,NON,25B,2025-07-01,2026-12-03,,'), []],
  [
    'one that goes on',
    () => contracts('N45,10045,NON,25B,2025-07-01,2026-11-30,,', 'N45,10045,NON,25B,2026-12-01,,,'),
    [],
  ],
  [
    'a rate that ends',
    () => office.load('rates', 'contract,procedure,from,to,rate', 'N45,S9484,2025-07-01,2026-11-30,154.35'),
    ['notice RATES_END: Contract N45'],
  ],
  ['a rate that changes', () => office.load('rates', 'contract,procedure,from,rate', 'N45,S9484,2026-12-01,160'), []],
  [
    'the sample schedule',
    inTurn(
      () => office.load('rates', 'schedule,procedure,from,rate', 'SAMPLE,H0004,2026-01-01,20'),
      () => contracts('Y45,10045,NON,25B,2026-07-01,,YOUTH,SAMPLE'),
    ),
    ['notice SAMPLE_RATES: Contract Y45'],
  ],
  ['a level that nobody has', levelRate, ['problem LEVEL_UNUSED: Contract N45']],
  ['one held at another provider', inTurn(levelRate, () => nurse('10078')), ['problem LEVEL_UNUSED: Contract N45']],
  ['one held no longer', inTurn(levelRate, () => nurse('', '2026-11-01')), ['problem LEVEL_UNUSED: Contract N45']],
  ['one that is held', inTurn(levelRate, () => nurse('')), []],
  ['an allocation with room', allocations('N45,LEVY,2026-07-01,2027-06-30,1000,1,'), []],
  ['one that is over', allocations('N45,LEVY,2025-07-01,2026-06-30,1000,1,'), ['problem NO_ALLOCATION: Contract N45']],
  [
    'one for some procedures',
    allocations('N45,LEVY,2026-07-01,,1000,1,H0004'),
    ['problem NO_ALLOCATION: Contract N45'],
  ],
  ['one about to end', allocations('N45,LEVY,2026-07-01,2026-11-30,1000,1,'), [`notice ALLOCATION_ENDS: ${LEVY}`]],
  [
    'one that another follows',
    allocations('N45,GRANT,2026-07-01,2026-11-30,1000,1,', 'N45,LEVY,2026-12-01,,1000,1,'),
    [],
  ],
  [
    'a Medicaid member with no id',
    () => office.load('eligibility', 'uci,plan,from', '4100007,MHMCD25STD,2026-11-01'),
    ['problem NO_MEDICAID_ID: Board 25B'],
  ],
  [
    'a new board',
    () =>
      office.load(
        'boards',
        'board,name,company,tax_id,address,city,state,zip,contact_name,phone,finalize_after_days',
        '77B,NEW,NEW,319000077,1 MAIN ST,ADA,OH,45810,DESK,6145550100,0',
      ),
    ['problem NO_PLANS: Board 77B', 'problem NO_MEMBERS: Board 77B', 'notice NO_TIME_TO_REVIEW: Board 77B'],
  ],
])('%s', async (_name, change, expected) => expect(await foundAfter(change)).toEqual(expected));

test('the placeholder FFP counts until the real one starts', () =>
  office.get(DatabaseService).rehearse(async () => {
    const isTold = async () => (await findings()).some(({ code }) => code === 'PLACEHOLDER_FFP');
    await office.run('medicaid', 'set-ffp', '64.85', '--from', '2026-11-03');
    expect(await isTold()).toBe(true);
    office.on('2026-11-03');
    expect(await isTold()).toBe(false);
  }));

test('an empty database is not ready', async () => {
  const empty = await Office.open();
  const { ready, findings: found } = await empty.run('readiness').finally(() => empty.close());
  expect([ready, found.map(({ code }) => code)]).toEqual([false, ['NO_BOARDS', 'NO_PROCEDURES']]);
});

// Last, since its claims stay.
test('allocations that run out are told to their own board, and the look is audited', async () => {
  const ofAllocations = (found) => found.filter(({ code }) => code.startsWith('ALLOCATION')).map(inWords);
  await funds();
  await allocate(office, 'GRANT 150.00 1', 'LEVY 180.00 2');
  await sendVisits(office, visit(5), visit(6));
  // The levy drew 150.00 in 90 days, so its 30.00 lasts 18 days.
  const found = await findings();
  expect(ofAllocations(found)).toEqual([`notice ALLOCATION_SPENT: ${GRANT}`, `notice ALLOCATION_LOW: ${LEVY}`]);
  expect(found.find(({ code }) => code === 'ALLOCATION_LOW').message).toMatch(/\$30\.00 left.*2026-11-20/);

  await sendVisits(office, visit(7));
  const [own, other] = [await office.as('claims', { board: '25B' }), await office.as('claims', { board: '48B' })];
  const { body } = await own.get('/v1/readiness').expect(200);
  expect(body.ready).toBe(false);
  expect(ofAllocations(body.findings)).toEqual([
    `problem ALLOCATION_SPENT: ${GRANT}`,
    `problem ALLOCATION_SPENT: ${LEVY}`,
  ]);
  expect((await other.get('/v1/readiness').expect(200)).text).not.toMatch(/25B|N45|MHMCD25/);
  await other.get('/v1/readiness?board=25B').expect(404);

  const auditor = await office.as('auditor', { board: '25B' });
  const { items } = (await auditor.get('/v1/audit?action=readiness.check').expect(200)).body;
  expect(items).toContainEqual(expect.objectContaining({ board: '25B', details: { problems: 2, notices: 4 } }));
});
