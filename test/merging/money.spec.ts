import { readFileSync } from 'node:fs';
import { refusal, story } from '../corrections/story';
import { cycle } from '../payments/support';
import { claimsOf, DEDUCTIBLE, ENDED, family, LOCAL, MEDICAID, send, sendOne, told } from '../support/claims';
import { enrollAgain, MCD, merge, NON, SECOND, spansOf } from './support';

const MEDICAID_SPAN = `${MCD},2025-07-01,,910000000001`;
const reprocess = (office, uci) => office.run('reprocess', '--uci', uci, '--apply');
const netOf = async (office, uci) => (await claimsOf(office, { uci })).reduce((sum, row) => sum + Number(row.net), 0);

for (const named of [MEDICAID, SECOND]) {
  story(`a visit paid under two UCIs is taken back by reprocessing ${named}, and not by the merge`, async (office) => {
    const again = await enrollAgain(office, MEDICAID, [MEDICAID_SPAN]);
    const [first, second] = [await sendOne(office, { id: 'A' }), await sendOne(office, { id: 'B', ...again })];
    await cycle(office, '2026-11-09');
    const before = await claimsOf(office);
    await merge(office, MEDICAID);
    expect(await claimsOf(office, { uci: named })).toEqual(before);
    expect(await netOf(office, named)).toBe(180);

    await reprocess(office, named);
    expect(await family(office, first)).toEqual(['payable 90.00']);
    expect(await family(office, second)).toEqual([
      'payable 90.00',
      expect.stringMatching(/^reversal \w+ -90.00$/),
      'denied DUPLC',
    ]);
  });
}

story('a claim may still use the alias, and is a duplicate of one under either UCI', async (office) => {
  const again = await enrollAgain(office, MEDICAID, [MEDICAID_SPAN]);
  await send(office, { id: 'A', ...again });
  await merge(office, MEDICAID);
  const rows = await send(office, { id: 'B' }, { id: 'C', date: '2026-10-06', ...again });
  expect(rows.map((row) => [row.uci, told(row)])).toEqual([
    [MEDICAID, 'denied DUPLC'],
    [MEDICAID, 'payable 90.00'],
  ]);
});

story('one deductible is taken of the two members', async (office) => {
  const again = await enrollAgain(office, DEDUCTIBLE, ['MHNON25DED,2026-07-01,,']);
  await send(office, { id: 'A', uci: DEDUCTIBLE }, { id: 'B', date: '2026-10-06', ...again });
  const twice = await netOf(office);
  await merge(office, DEDUCTIBLE);
  await office.run('reprocess', '--apply');
  expect((await netOf(office)) - twice).toBeCloseTo(50);
});

story("a year's limit counts both members' units", async (office) => {
  await office.load('limits', 'procedure,period,units', 'H0004,year,6');
  const again = await enrollAgain(office, MEDICAID, [MEDICAID_SPAN]);
  await send(office, { id: 'A' }, { id: 'B', date: '2026-10-06', ...again });
  await merge(office, MEDICAID);
  await reprocess(office, SECOND);
  expect(await netOf(office, MEDICAID)).toBe(6 * 22.5);
});

story("the dropped member's authorization serves both UCIs, once", async (office) => {
  const columns = 'procedure,description,system,modifiers,authorization_required';
  await office.load('procedures', columns, 'H0004,Counseling,MH,HE,yes');
  const again = await enrollAgain(office, MEDICAID, [MEDICAID_SPAN]);
  const granted = (uci) =>
    office.load('authorizations', 'uci,upi,procedure,from,to,units', `${uci},10045,H0004,2026-10-01,2026-10-31,6`);
  await granted(SECOND);
  await send(office, { id: 'A', ...again });
  await merge(office, MEDICAID);
  await send(office, { id: 'B', date: '2026-10-06' });
  expect(await netOf(office, MEDICAID)).toBe(6 * 22.5);

  for (const uci of [MEDICAID, SECOND]) {
    expect(await granted(uci)).toMatchObject({ added: 0, unchanged: 1 });
    expect(await office.run('authorizations', 'list', '--uci', uci)).toMatchObject([
      { uci: MEDICAID, unitsUsed: '6', unitsLeft: '0' },
    ]);
  }
  const [{ authorizationNumber }] = await office.run('authorizations', 'list');
  expect(await office.run('authorizations', 'modify', authorizationNumber, '--units', '8')).toMatchObject({
    unitsLeft: '2',
  });
  await reprocess(office, MEDICAID);
  expect(await netOf(office, MEDICAID)).toBe(8 * 22.5);
});

story("the mismatch list follows a dropped UCI's claims", async (office) => {
  const mismatched = async () => (await office.run('claims', 'mismatches')).length;
  const again = await enrollAgain(office, LOCAL);
  await send(office, { id: 'A', ...again });
  expect(await mismatched()).toBe(0);
  await merge(office, LOCAL);
  expect(await mismatched()).toBe(1);
  await reprocess(office, LOCAL);
  expect(await mismatched()).toBe(0);
  await office.load('eligibility', 'uci,plan,from', `${LOCAL},MHNON25DED,2025-07-01`);
  expect(await mismatched()).toBe(1);
  await reprocess(office, LOCAL);
});

story("the state is billed for a dropped UCI's claim, and the extracts give the kept member", async (office) => {
  const again = await enrollAgain(office, ENDED, [`${MCD},2026-10-01,,910000000005`]);
  await send(office, { id: 'A', ...again });
  await cycle(office, '2026-11-09');
  await merge(office, ENDED);
  const written = async (...words) => {
    const { stdout } = await office.command(...words, '--out', office.folder);
    return readFileSync(new RegExp(`${office.folder}/\\S+\\w`).exec(stdout)[0], 'latin1');
  };
  expect(await written('medicaid', 'extract')).toContain('910000000005');
  const staff = await office.as('finance');
  const extract = async (kind) => (await staff.get(`/v1/extracts/${kind}?format=csv`).expect(200)).text;
  expect(await extract('claims')).toMatch(new RegExp(`${SECOND}.*910000000005`));
  expect(await extract('members')).not.toContain(SECOND);
});

story('undoing a mistaken merge gives back the spans, and reprocessing pays the visit again', async (office) => {
  const again = await enrollAgain(office, ENDED, [`${NON},2026-09-01,,`]);
  const before = [await spansOf(office, ENDED), await spansOf(office, SECOND)];
  const day = { date: '2026-09-08' };
  await send(office, { id: 'A', uci: ENDED, ...day }, { id: 'B', ...day, ...again });
  const paid = await netOf(office);
  await cycle(office, '2026-11-09');
  await merge(office, ENDED);
  await reprocess(office, ENDED);
  expect(await netOf(office)).toBe(90);

  await office.run('members', 'unmerge', SECOND, '--preview');
  expect((await office.run('members', 'show', SECOND)).uci).toBe(ENDED);
  await office.run('members', 'unmerge', SECOND);
  expect([await spansOf(office, ENDED), await spansOf(office, SECOND)]).toEqual(before);
  expect(await refusal(office.run('members', 'unmerge', SECOND))).toBe('NOT_MERGED');
  await reprocess(office, SECOND);
  expect(await netOf(office)).toBe(paid);
});
