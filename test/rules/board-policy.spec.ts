import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Office } from '../support/office';
import { COUNSELING, edited } from '../support/x12-files';
import { LARGE_CLAIM, PolicyFolder } from './policy-folder';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

const load = (folder, ...options) => office.run('rules', 'load', folder.path, ...options);

/** Takes the file in, and gives its claims by line control number. */
async function submit(file) {
  await office.run('submit', office.write('week.837', file));
  return Object.fromEntries((await office.run('claims', 'list')).map((claim) => [claim.lineControlNumber, claim]));
}

test('one board moves to a 90-day filing limit for non-Medicaid claims, while another stays at 365', async () => {
  const { version } = await load((await PolicyFolder.exported(office)).setFilingLimit(90), '--board', '25B');
  // January 8 is 91 days after October 9, and 90 after October 10.
  office.on('2027-01-08');
  const claims = await submit(edited(COUNSELING, [/20261016(?=~\nREF\*6R\*A10L2)/, '20261009']));
  expect(claims.A04L1).toMatchObject({
    board: '25B',
    serviceDate: '2026-10-09',
    notCoveredReason: 'NONYO',
    net: '0.00',
  });
  expect(claims.A04L2).toMatchObject({ board: '25B', serviceDate: '2026-10-10', status: 'payable', net: '47.25' });
  expect(claims.A01L1).toMatchObject({ board: '25B', serviceDate: '2026-10-05', funding: 'MCD', net: '90.00' });
  expect(claims.A10L2).toMatchObject({ board: '48B', serviceDate: '2026-10-09', funding: 'NON', net: '154.35' });
  const { stdout } = await office.command('claims', 'show', claims.A04L1.claimNumber);
  expect(stdout).toContain(version);
  expect(stdout).toContain('Received 91 days after the service');
});

test.each([
  ['2026-11-02', { status: 'payable', net: '90.00' }],
  ['2026-11-03', { status: 'denied', notCoveredReason: 'MCDYO' }],
])('a board allows year-old Medicaid claims from %s, and one arrives on November 2', async (from, outcome) => {
  const folder = (await PolicyFolder.exported(office)).editRule(
    'filing-limit-medicaid',
    (rule) => (rule.enabled = false),
  );
  await load(folder, '--board', '25B', '--from', from);
  expect((await submit(COUNSELING)).A09L2).toMatchObject(outcome);
});

test("a new rule holds allowed amounts over $400, with the board's own reason code", async () => {
  const folder = (await PolicyFolder.exported(office))
    .edit('adjudication.json', ({ rules }) =>
      rules.push({ ...LARGE_CLAIM, event: { type: 'hold', params: { reason: 'LARGE' } } }),
    )
    .edit('reasons.json', ({ reasons }) => reasons.push({ code: 'LARGE', meaning: 'Large claim' }));
  await load(folder, '--board', '25B');
  const claims = await submit(
    edited(
      COUNSELING,
      ['CLM*A01*350', 'CLM*A01*850.01'],
      ['H0004:HE*100*UN*4', 'H0004:HE*400*UN*18'],
      ['H0031:HE*200*UN*1.5', 'H0031:HE*400.01*UN*4'],
    ),
  );
  expect(claims.A01L1).toMatchObject({ allowed: '400.00', processing: 'U', holdReasons: [] });
  expect(claims.A01L3).toMatchObject({ allowed: '400.01', processing: 'H', holdReasons: ['LARGE'] });
});

test("a board's own denial reaches the 835 with its codes", async () => {
  const folder = PolicyFolder.holding({
    rules: [
      {
        name: 'no-group-counseling',
        conditions: { all: [{ fact: 'modifier', operator: 'equal', value: 'HQ' }] },
        event: { type: 'deny', params: { reason: 'NOGRP' } },
      },
    ],
    reasons: [
      { code: 'NOGRP', meaning: 'Groups are not covered', adjustment: { group: 'CO', code: '96', remark: 'N130' } },
    ],
  });
  await load(folder, '--board', '25B');
  await submit(COUNSELING);
  const out = new PolicyFolder().path;
  await office.on('2026-11-09').run('cycle', '--board', '25B', '--out', out);
  const remitted = readdirSync(out)
    .filter((name) => name.endsWith('.835'))
    .map((name) => readFileSync(join(out, name), 'latin1'));
  expect(remitted.join('')).toMatch(/CAS\*CO\*96\*50(\.00)?~\s*REF\*6R\*A01L2~[^]{0,200}?LQ\*HE\*N130~/);
});
