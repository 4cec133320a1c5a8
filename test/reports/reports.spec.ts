import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { cycle, extract, numbersOf, post } from '../medicaid/support';
import { Office } from '../support/office';

const cents = (amount) => Math.round(Number(amount) * 100);
const total = (rows, key) => (rows.reduce((sum, row) => sum + cents(row[key]), 0) / 100).toFixed(2);

// The example week, then: A01L3 held and A08L1 denied before the run; at the state A07L1 paid, A01L2 rejected
// and A01L1 pended; A07L1 reversed, which with A01L2 leaves provider 10045 owing 283.62.
let office;
let staff;
let number;
let ledger;
let outliers;

const report = async (name, query = {}, client = staff) =>
  (await client.get(`/v1/reports/${name}`).query(query).expect(200)).body;

beforeAll(async () => {
  office = await Office.withExampleWeek({ CLAIMBOARD_OUTLIER_DOLLARS: '200', CLAIMBOARD_OUTLIER_DAY_HOURS: '2' });
  staff = await office.as(['claims', 'finance']);
  number = await numbersOf(office);
  const act = (line, action, body) => staff.post(`/v1/claims/${number[line]}/${action}`).send(body).expect(200);
  await act('A01L3', 'hold', { reason: 'MCDUN' });
  await act('A08L1', 'deny', { reason: 'MCDWD' });
  await act('A04L1', 'correct', { reason: 'NONBA', billed: '1000.00' });
  await act('A04L2', 'correct', { reason: 'NONUN', units: '40' });
  outliers = await report('outliers');
  await act('A04L1', 'correct', { reason: 'NONBA', billed: '100.00' });
  await act('A04L2', 'correct', { reason: 'NONUN', units: '3' });
  await cycle(office, '2026-11-09');
  await extract(office.on('2026-11-10'));
  await post(office, [
    [number.A07L1, 1, 233.62, 233.62],
    [number.A01L2, 4, 50, 0, 'CAS*CO*31*50', 'MOA***N382'],
    [number.A01L1, 13, 90, 0],
  ]);
  await act('A07L1', 'reverse', { reason: 'MCDWC' });
  await cycle(office, '2026-11-16');
  ledger = await office.on('2027-01-05').run('claims', 'list');
}, 300_000);
afterAll(() => office.close());

const linesOf = ({ rows }) => rows.map((row) => Object.keys(number).find((line) => number[line] === row.claimNumber));

describe('reports', () => {
  it("lists the board's Medicaid reversals with the FFP that it owes", async () => {
    const reversed = await report('reversed-medicaid');
    expect(linesOf(reversed)).toEqual(['A07L1']);
    expect(reversed.totals).toEqual({ net: '-233.62', statePaid: '233.62', ffpOwed: '140.17' });
    expect((await staff.get('/v1/medicaid/ffp')).body.items).toMatchObject([{ owed: '140.17' }]);
    expect((await report('reversed-medicaid', { dates: 'posted', to: '2026-11-15' })).rowCount).toBe(0);
  });

  it('lists held and board-denied Medicaid claims', async () => {
    const held = await report('held-medicaid');
    expect(held.rows).toMatchObject([
      { claimNumber: number.A01L3, daysHeld: 64, overdue: 'Held too long; No notice sent' },
    ]);
    expect(held.totals.net).toBe(
      total(
        ledger.filter((row) => row.processing === 'H' && row.funding === 'MCD'),
        'net',
      ),
    );
    const denied = await report('denied-medicaid');
    expect(linesOf(denied)).toEqual(['A08L1']);
    expect(denied.totals).toEqual({ billed: '90.00', notCovered: '90.00' });
  });

  it('finds outliers among unfinalized claims', async () => {
    const why = Object.fromEntries(linesOf(outliers).map((line, at) => [line, outliers.rows[at].why]));
    expect(why.A07L1).toBe('It pays $200.00 or more.');
    expect(why.A04L1).toBe('Billed at over 3 times the allowed amount.');
    expect(why.A04L2).toMatch(/^Over 3 times the usual \d units\. The member's services that day take 600 minutes\.$/);
    expect(why).not.toHaveProperty('A11L1');
    expect(outliers.totals.net).toBe(total(outliers.rows, 'net'));
    expect((await report('outliers')).rows).toEqual([]);
  });

  it('adds up spending as the ledger does, and values grant-funded units', async () => {
    const { totals, summaries } = await report('spending');
    expect(totals).toMatchObject({ grantUnits: '3.5', grantValue: '210.00', withheld: '4.50', unpaid: '278.99' });
    expect(totals.net).toBe(total(ledger, 'net'));
    expect(totals.paid).toBe(
      total(
        ledger.filter((row) => row.processing === 'P'),
        'net',
      ),
    );
    for (const summary of summaries) expect(total(summary.rows, 'net')).toBe(totals.net);
    for (const { board, funding, net } of summaries[1].rows) {
      expect(net).toBe(
        total(
          ledger.filter((row) => row.board === board && row.funding === funding),
          'net',
        ),
      );
    }
    const inPeriod = ledger.filter(
      (row) => row.upi === '10045' && row.serviceDate >= '2026-10-06' && row.serviceDate <= '2026-10-09',
    );
    expect((await report('spending', { upi: '010045', from: '2026-10-06', to: '2026-10-09' })).totals.net).toBe(
      total(inPeriod, 'net'),
    );
  });

  it('lists open negative balances', async () => {
    const { rows, totals } = await report('negative-balances');
    expect(rows).toMatchObject([{ board: '25B', upi: '10045', since: '2026-11-16', days: 50 }]);
    expect(totals.owed).toBe('283.62');
  });

  it('lists Medicaid claims by standing, the nearest deadline first', async () => {
    const status = await report('medicaid-status');
    expect(status.rows[0]).toMatchObject({ claimNumber: number.A09L1, deadline: '2026-11-02', daysLeft: -64 });
    expect(linesOf(status).slice(-2).sort()).toEqual(['A01L2', 'A07L1']);
    expect(status.summaries[0].rows.map((row) => [row.standing, row.rowCount])).toEqual([
      ['Not yet paid by the board', 1],
      ['Paid by the state', 1],
      ['Pended', 1],
      ['Rejected', 1],
      ['Sent', 6],
    ]);
    const medicaid = ledger.filter((row) => row.funding === 'MCD');
    expect(status.totals).toMatchObject({ net: total(medicaid, 'net'), ffpReceived: '140.17', ffpOwed: '140.17' });
  });

  it.each([[undefined], ['25B'], ['48B']])('reconciles lines received to dollars paid, for board %s', async (board) => {
    const { rows } = await report('reconciliation', { board });
    const own = ledger.filter((row) => row.board === (board ?? row.board));
    const running = { lines: 0, amount: 0 };
    for (const { step, lines, amount } of rows.slice(0, -1)) {
      if (/total:/i.test(step)) expect({ step, lines, amount: cents(amount) }).toEqual({ step, ...running });
      else Object.assign(running, { lines: running.lines + lines, amount: running.amount + cents(amount) });
    }
    const step = Object.fromEntries(rows.map((row) => [row.step, row]));
    expect(step['Total: paid'].amount).toBe(
      total(
        own.filter((row) => row.processing === 'P'),
        'net',
      ),
    );
    expect(step['Replacements and voids of earlier lines']).toMatchObject({ lines: 0, amount: '0.00' });
    expect(step['Charges changed before finalizing'].amount).toBe('0.00');
    if (board) return;
    expect(step['Received in files']).toMatchObject({ lines: 36, amount: '3646.65' });
    // Staff acted on five of the 34, and a rule holds A14L1 for them.
    expect(step['Claims decided without a person']).toMatchObject({ lines: 28, share: '82.35' });
  });

  it('gives the figures of the home page', async () => {
    const { body } = await staff.get('/v1/overview').expect(200);
    expect(body.attention).toEqual({ held: 2, stateItems: 0, eligibilityCases: 0, negativeBalances: 1 });
    expect(body.weeklyPayments).toHaveLength(12);
    // The example's 1,784.33, less the held 194.99 and the denied 90.00.
    expect(body.weeklyPayments.filter((week) => week.payments > 0)).toEqual([
      { week: '2026-11-09', payments: 3, amount: '1499.34' },
    ]);
    expect(body.denialReasons[0]).toMatchObject({ reason: 'MBRIN', claims: 2, billed: '130.00' });
  });

  it("renders every report in every form, within the caller's scope, and audits it", async () => {
    const birch = await office.as('auditor', { board: '48B' });
    const { items } = (await birch.get('/v1/reports').expect(200)).body;
    for (const { name, title } of items) {
      const { rows, rowCount } = await report(name, {}, birch);
      expect(rows.filter((row) => (row.board ?? '48B') !== '48B')).toEqual([]);
      const form = async (format) => (await birch.get(`/v1/reports/${name}`).query({ format }).expect(200)).text;
      expect(parse(await form('csv'), { columns: true })).toHaveLength(rowCount);
      expect(await form('html')).toContain(`<h1>${title}</h1>`);
    }
    await birch.get('/v1/reports/spending?board=25B').expect(404);
    await birch.get('/v1/overview?board=25B').expect(404);
    const audited = await birch.get('/v1/audit?action=report.export').expect(200);
    expect(new Set(audited.body.items.map((entry) => entry.subject)).size).toBe(items.length);
    await (await office.as('provider', { upi: '10045' })).get('/v1/reports/spending').expect(403);
  });

  it('cuts the rows at a limit but not the totals, and refuses what it cannot mean', async () => {
    expect(await report('spending', { limit: 1 })).toMatchObject({ rows: [{}], totals: { net: total(ledger, 'net') } });
    await staff.get('/v1/reports/spend').expect(404);
    await staff.get('/v1/reports/spending?upi=1').expect(404);
    await staff.get('/v1/reports/spending?from=2026-10-02&to=2026-10-01').expect(400);
    await staff.get('/v1/reports/outliers?dates=paid').expect(400);
    expect((await office.command('reports', 'run', 'negative-balances')).stdout).toMatch(/Total +283.62 +0.00 +283.62/);
  });
});

describe('extracts', () => {
  const csv = async (kind, client = staff) =>
    parse((await client.get(`/v1/extracts/${kind}?format=csv`).expect(200)).text, { columns: true });

  it('has a record of 138 fields for each row of the ledger', async () => {
    const records = await csv('claims');
    const names = Object.keys(records[0]);
    expect(names).toHaveLength(138);
    const landmarks = [1, 36, 60, 76, 100, 117, 138].map((field) => names[field - 1]);
    expect(landmarks).toEqual(['N_PROV', 'NETAMT', 'DKEY', 'ODHSEXDT', 'C_NOTCO', 'ALL_GRP', 'VEND_NPI']);
    expect(records.map((record) => [record.CLAIMNO, record.NETAMT])).toEqual(
      ledger.map((row) => [row.claimNumber, row.net]),
    );
    const [claim, reversal] = records.filter((record) => record.CLAIMNO === number.A07L1);
    expect(claim).toMatchObject({ FILENAME: '27005', SUBNO: '4100004', FNAME: 'CHILD', MEDICAID: '910000000004' });
    expect(claim).toMatchObject({ QUANTITY: '2.0', HSADJSTA: 'P', HSREIMB: '233.62', FFP: '60', TYPEODHS: 'M' });
    expect(claim).toMatchObject({ ODHSEXDT: '2026-11-10', HSDTPAID: '2026-11-18', ALL_GRP: 'CO', ALL_RSN: '45' });
    expect(reversal).toMatchObject({ SUBLINE: 'R', QUANTITY: '-2.0', ADJUSTR: 'MCDWC', HSREIMB: '' });
    expect(records.find((record) => record.CLAIMNO === number.A01L2)).toMatchObject({ ERROR1: '31', ERROR2: '' });
  });

  it('never turns a value that does not fit into another, and says so', async () => {
    await office.load('eligibility', 'uci,plan,from,medicaid_id', '4100008,MHMCD48STD,2025-07-01,9100000000081234');
    const result = await office.run('reports', 'extract', 'claims', '--board', '48B', '--out', office.folder);
    expect(result.records).toBe(3);
    expect(result.overflows).toContainEqual({ field: 'MEDICAID', outcome: 'starred', values: 1 });
    expect(result.overflows).toContainEqual({ field: 'N_PROV', outcome: 'cut', values: 3 });
    const fields = (await staff.get('/v1/extracts/claims/layout')).body.items;
    const lines = readFileSync(result.written[0], 'latin1').split('\r\n').slice(0, -1);
    expect(lines.map((line) => line.length)).toEqual(Array(3).fill(1086));
    const record = Object.fromEntries(
      fields.map(({ name, start, width }) => [name, lines[2].substr(start - 1, width)]),
    );
    expect(record).toMatchObject({
      MEDICAID: '*'.repeat(15),
      NETAMT: '     106.65',
      POSTDATE: '20261109',
      PROCSTAT: 'P',
    });
  });

  it("gives a board its own members and claims, and no other board's span", async () => {
    await office.load('eligibility', 'uci,plan,from', '4100006,MHNON25STD,2026-01-01');
    const birch = await office.as('auditor', { board: '48B' });
    expect((await csv('members', birch)).map(({ SUBNO, EPLAN, CTDATE }) => [SUBNO, EPLAN, CTDATE])).toEqual([
      ['4100006', 'MHNON48STD', '2025-12-31'],
      ['4100008', 'MHMCD48STD', ''],
    ]);
    expect((await csv('claims', birch)).map((record) => record.EPLAN)).toEqual(['', '', 'MHMCD48STD']);
    expect(await csv('members')).toHaveLength(10);
  });
});
