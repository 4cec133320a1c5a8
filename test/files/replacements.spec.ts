import { cycle } from '../payments/support';
import { CHILD, claimFile, MEDICAID, sendOne } from '../support/claims';
import { Office } from '../support/office';
import { expectPyx12ToAccept, X12VALID } from '../support/outside';
import { edited } from '../support/x12-files';
import { asTest, segments, submit } from './support';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

// At 22.50 a unit they pay 90.00, 45.00 and 22.50.
const [first, second, third] = [
  { id: 'L1', date: '2026-10-05' },
  { id: 'L2', date: '2026-10-06', units: 2, billed: 50 },
  { id: 'L3', date: '2026-10-07', units: 1, billed: 25 },
];
const NOTHING = { lines: 0, billed: '0.00', net: '0.00' };

const take = (...submissions) => submit(office, claimFile(submissions));
const warnings = ({ problems }) => problems.map(({ level, code, line }) => [level, code, line].join(' ').trim());
const messages = ({ problems }) => problems.map(({ message }) => message);

describe('lines that are withdrawn without being listed', () => {
  test('are named with their amounts, and counted apart from what the file holds', async () => {
    const claim = await sendOne(office, { control: 'P', lines: [first, second, third] });
    await cycle(office, '2026-11-09');
    const file = await take({ control: 'P', voids: claim, lines: [second] });

    expect(warnings(file)).toEqual(['warning UNLISTED_LINE', 'warning UNLISTED_LINE']);
    expect(messages(file)).toEqual([
      expect.stringMatching(new RegExp(`void .* ${claim} \\(line L1, H0004 on 2026-10-05\\).* \\$90\\.00`)),
      expect.stringMatching(/line L3, H0004 on 2026-10-07.* \$22\.50/),
    ]);
    expect(file.summary).toMatchObject({
      received: { submissions: 1, lines: 1, billed: '50.00' },
      accepted: { submissions: 1, lines: 1, billed: '50.00' },
      payable: NOTHING,
      withdrawn: { lines: 1, billed: '50.00', net: '0.00' },
      unlisted: { lines: 2, billed: '125.00', net: '112.50' },
    });
    expect(segments(file.texts['277'], 'STC').at(-1)).toMatch(/^STC\*A2:20\*/);

    const provider = await office.as('provider', { upi: '10045' });
    const report = (format) => provider.get(`/v1/files/${file.id}/report`).query({ format }).expect(200);
    expect((await report('json')).body).toMatchObject({ summary: file.summary, problems: file.problems });
    for (const format of ['text', 'html']) {
      const words = (await report(format)).text.replace(/<[^>]+>/g, ' ');
      expect(words).toMatch(/Withdrawn, not listed +2 +\$125\.00 +-\$112\.50/);
      expect(words).toContain('line L3, H0004 on 2026-10-07');
    }
  });

  test('are told in a test, and are not those that paid nothing', async () => {
    const claim = await sendOne(office, { control: 'P', lines: [first, second, { ...third, service: 'X9999' }] });
    const replacement = claimFile([{ control: 'P', replaces: claim, lines: [first] }]);
    for (const content of [asTest(replacement), replacement]) {
      const file = await submit(office, content);
      expect(messages(file)).toEqual([expect.stringMatching(/replacement .*line L2.* \$45\.00/)]);
      expect(file.summary).toMatchObject({
        payable: { lines: 1, billed: '100.00', net: '90.00' },
        unlisted: { lines: 1, billed: '50.00', net: '45.00' },
      });
    }
    expect((await submit(office, replacement)).summary.unlisted).toEqual({ lines: 1, billed: '50.00', net: '45.00' });
    const voided = await take({ control: 'P', voids: claim, lines: [first] });
    expect([voided.problems, voided.summary.unlisted]).toEqual([[], NOTHING]);
  });

  test("tell a board nothing of what another board paid, and its own whoever's lines were listed", async () => {
    await office.load('eligibility', 'uci,plan,from,medicaid_id', `${MEDICAID},MHMCD48STD,2026-10-06,910000000001`);
    const claim = await sendOne(office, { control: 'P', lines: [first, second, third] });
    const { id } = await take({ control: 'P', voids: claim, lines: [third] });
    const reportFor = async (...who) =>
      (await (await office.as(...who)).get(`/v1/files/${id}/report?format=json`)).body;

    const alder = await reportFor('claims', { board: '25B' });
    expect(alder.summary.unlisted).toEqual({ lines: 2, billed: '100.00', net: '90.00' });
    expect(messages(alder)).toEqual([expect.stringContaining('$90.00'), expect.stringContaining("another board's")]);
    expect(JSON.stringify(alder)).not.toMatch(/45\.00|4500|L2/);
    const provider = await reportFor('provider', { upi: '10045' });
    expect(provider.summary.unlisted).toEqual({ lines: 2, billed: '150.00', net: '135.00' });
  });
});

describe("the rules' warnings", () => {
  test('reach the report for each kind of suspect, and for a line billed at 0.00', async () => {
    const named = await sendOne(office, first);
    await sendOne(office, second);
    await office.run('claims', 'deny', await sendOne(office, third), '--reason', 'MCDYO');
    const withReference = edited(claimFile([{ id: 'N1', service: 'H0004:HQ' }]), ['HI*', `REF*F8*${named}~\nHI*`]);

    const naming = await submit(office, withReference);
    expect(warnings(naming)).toEqual(['warning original-names-claim']);
    expect(messages(naming)).toEqual([expect.stringContaining(named)]);
    const file = await take(
      { ...second, service: 'H0004:HQ' },
      { ...third, id: 'N3' },
      {
        lines: [
          { id: 'Z1', date: '2026-10-12' },
          { id: 'Z2', date: '2026-10-13', billed: 0 },
        ],
      },
    );
    expect(warnings(file)).toEqual(['warning same-line-changed', 'warning billed-again', 'warning no-charge 2']);
    expect(file.summary.held.lines).toBe(2);
  });

  test('are not repeated by a replacement, which is told only what is new', async () => {
    const original = await take({ control: 'P', firstName: 'MISSPELT', lines: [first, second] });
    expect(warnings(original)).toEqual(['warning name']);
    await cycle(office, '2026-11-09');
    const [{ claimNumber: replaces }] = await office.run('claims', 'list');

    expect(warnings(await take({ control: 'P', replaces, lines: [first, second] }))).toEqual([]);
    const uncharged = await take({ control: 'P', replaces, lines: [first, { ...second, billed: 0 }] });
    expect(warnings(uncharged)).toEqual(['warning no-charge 2']);
    expect(warnings(await take({ control: 'P', replaces, lines: [first, second] }))).toEqual([]);
  });

  test('are given again for a line that goes to another client', async () => {
    const replaces = await sendOne(office, { ...first, firstName: 'MISSPELT' });
    expect(warnings(await take({ ...first, firstName: 'MISSPELT', uci: CHILD, replaces }))).toEqual(['warning name']);
  });
});

test('the 277CA says why a replacement is rejected', async () => {
  const claim = await sendOne(office, first);
  const mistyped = await take({ id: 'X1', uci: CHILD, replaces: claim });
  await take({ ...first, voids: claim });
  const older = claimFile([{ ...first, replaces: claim }], '2026-11-01 09:00');
  const files = [mistyped, await submit(office, older), await take({ ...first, replaces: claim })];

  expect(files.map(({ problems: [{ code }], texts }) => [code, segments(texts['277'], 'STC').at(-1)])).toEqual([
    ['NOT_THAT_CLAIM', expect.stringMatching(/^STC\*A7:464\*\d+\*U\*100\*.*Check the number/)],
    ['OVERTAKEN', expect.stringMatching(/^STC\*A3:54\*\d+\*U\*100\*.*made later/)],
    ['ALREADY_VOIDED', expect.stringMatching(/^STC\*A3:686\*\d+\*U\*100\*.*as an original/)],
  ]);
  if (X12VALID) expectPyx12ToAccept(files.flatMap(({ written }) => written.filter((path) => path.endsWith('.277'))));
});
