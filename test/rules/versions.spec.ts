import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { DatabaseService } from '#database';
import { RuleSetService } from '#rules';
import { SHIPPED_FOLDER, ShippedRules } from '../../libs/rules/src/files/shipped-rules';
import { Office } from '../support/office';
import { LARGE_CLAIM, PolicyFolder } from './policy-folder';

let office;
beforeEach(async () => (office = await Office.withReference()));
afterEach(() => office.close());

const exported = (board = undefined) => PolicyFolder.exported(office, board);
const load = (folder, ...options) => office.run('rules', 'load', folder.path, ...options);
const changes = ({ differences }) => differences.map(({ name, change }) => `${name} ${change}`);
const inForce = async (board, date = '2026-11-02') =>
  (await office.get(RuleSetService).rulebook()).inForce(board, date);
const limitIn = (ruleSet) => ruleSet.findRule('filing-limit-non-medicaid').conditions.all[1].value;
const filingLimit = async (board, date = undefined) => limitIn(await inForce(board, date));

test('an export loaded as it is changes nothing, with or without its examples', async () => {
  const folder = new PolicyFolder();
  await office.run('rules', 'export', '--out', folder.path);
  expect(await load(folder)).toMatchObject({ version: '1', changed: false });
  folder.edit('adjudication.json', ({ rules }) => rules.forEach((rule) => delete rule.examples));
  expect(await load(folder, '--board', '25B')).toMatchObject({ version: '1', changed: false });
  expect(await load({ path: SHIPPED_FOLDER })).toMatchObject({ version: '1', changed: false });
});

test("one edited number becomes the board's only change, from its date, and loading again does nothing", async () => {
  expect(await filingLimit('25B')).toBe(365);
  const folder = (await exported('25B')).setFilingLimit(90);
  const first = await load(folder, '--board', '25b');
  expect(first).toMatchObject({ version: '1.0.2', board: '25B', from: '2026-11-02', changed: true });
  expect(changes(first)).toEqual(['filing-limit-non-medicaid changed']);
  expect(await load(folder, '--board', '25B')).toMatchObject({ version: '1.0.2', changed: false });
  // The load ran on another connection pool, as another process would.
  expect([await filingLimit('25B'), await filingLimit('25B', '2026-11-01'), await filingLimit('48B')]).toEqual([
    90, 365, 365,
  ]);
  await expect(load(folder)).rejects.toThrow('It was exported for board 25B');
  await expect(load(folder, '--board', '99Z')).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test("a statewide change reaches every board, and leaves a board's own standing", async () => {
  await load((await exported()).setFilingLimit(90), '--board', '25B');
  const statewide = (await exported())
    .setFilingLimit(180)
    .edit('adjudication.json', ({ rules }) => rules.push(LARGE_CLAIM));
  expect((await load({ path: join(statewide.path, 'adjudication.json') })).version).toBe('1.3');
  expect([await filingLimit('25B'), await filingLimit('48B')]).toEqual([90, 180]);
  expect(await inForce('25B')).toMatchObject({ version: '1.3.2' });
  expect((await inForce('25B')).findRule('large-claim')).toBeDefined();
  expect((await office.get(RuleSetService).rulebook()).version('1.0.2').findRule('large-claim')).toBeUndefined();
});

test('a rule left out of an export is switched off, or removed if it was our own; a small file only adds', async () => {
  expect(changes(await load(PolicyFolder.holding(LARGE_CLAIM), '--board', '25B'))).toEqual(['large-claim added']);
  const folder = (await exported('25B')).removeRule('large-claim').removeRule('name');
  expect(changes(await load(folder, '--board', '25B'))).toEqual(['name switched off', 'large-claim removed']);
  expect((await load(folder, '--board', '25B')).changed).toBe(false);
  expect((await inForce('25B')).findRule('name')).toBeUndefined();
  const again = (await exported('25B')).editRule('name', (rule) => (rule.enabled = true));
  expect(await load(again, '--board', '25B')).toMatchObject({ version: '1', differences: [{ change: 'switched on' }] });
});

test('a second export into an edited folder overwrites nothing, and the load names the two files that disagree', async () => {
  const folder = (await exported()).setFilingLimit(90);
  expect((await office.command('rules', 'export', '--out', folder.path)).stderr).toContain('adjudication-2.json');
  await expect(load(folder)).rejects.toThrow('It also stands in adjudication-2.json');
});

test('check stores nothing, and reads a file that Windows wrote', async () => {
  const path = join(office.folder, 'large.JSON');
  writeFileSync(path, `\uFEFF${JSON.stringify(LARGE_CLAIM)}`, 'utf16le');
  expect(changes(await office.run('rules', 'check', path))).toEqual(['large-claim added']);
  const { stdout } = await office.command('rules', 'show');
  expect(stdout).toContain('When funding is NON; and days old is more than 365: deny with NONYO.');
  expect(stdout).not.toContain('large-claim');
  expect((await office.command('rules', 'reasons')).stdout).toMatch(/NPR30 .* deny, reverse +CO-226 \+ N102/);
});

test('a change loaded for a later date stands, and one loaded for today lasts through it', async () => {
  await load((await exported()).setFilingLimit(90), '--board', '25B', '--from', '2027-01-01');
  const today = (await exported())
    .setFilingLimit(180)
    .edit('adjudication.json', ({ rules }) => rules.push(LARGE_CLAIM));
  expect((await load(today, '--board', '25B')).warnings).toEqual([expect.stringContaining('2027-01-01')]);
  expect([await filingLimit('25B', '2026-12-31'), await filingLimit('25B', '2027-01-01')]).toEqual([180, 90]);
  expect((await inForce('25B', '2027-01-01')).findRule('large-claim')).toBeDefined();
  expect((await load(today, '--board', '25B')).changed).toBe(false);
});

test('there is a way back to any version, and the differences between two', async () => {
  await load((await exported()).setFilingLimit(90), '--board', '25B', '--note', 'Board resolution');
  await load((await exported()).setFilingLimit(60), '--board', '25B');
  expect((await office.run('rules', 'diff', '1.0.2')).differences).toMatchObject([
    { before: expect.stringContaining('more than 90'), after: expect.stringContaining('more than 60') },
  ]);
  await expect(office.run('rules', 'restore', '1.0.2')).rejects.toThrow("is board 25B's");
  await office.run('rules', 'restore', '1.0.2', '--board', '25B');
  expect(await filingLimit('25B')).toBe(90);
  await office.run('rules', 'restore', '1', '--board', '25B');
  const { inForce: current, versions } = await office.run('rules', 'versions', '--board', '25B');
  expect(current).toBe('1');
  expect(versions.map(({ version, note }) => [version, note])).toEqual([
    ['1', 'Back to version 1'],
    ['1.0.4', 'Back to version 1.0.2'],
    ['1.0.3', null],
    ['1.0.2', 'Board resolution'],
    ['1', null],
  ]);
  await expect(office.get(DatabaseService).execute('DELETE FROM rule_layers')).rejects.toThrow('never edited');
});

test('an upgrade brings its new rules, keeps local changes, and leaves old versions as they were', async () => {
  await load((await exported()).setFilingLimit(90), '--board', '25B');
  const release = new PolicyFolder();
  cpSync(SHIPPED_FOLDER, release.path, { recursive: true });
  release.setFilingLimit(300).edit('adjudication.json', ({ rules }) => rules.push(LARGE_CLAIM));
  const upgraded = await new RuleSetService(office.get(DatabaseService), new ShippedRules(release.path)).rulebook();
  const own = upgraded.inForce('25B', '2026-11-02');
  expect([own.version, limitIn(own), limitIn(upgraded.inForce('48B', '2026-11-02'))]).toEqual(['3.0.2', 90, 300]);
  expect(own.findRule('large-claim')).toBeDefined();
  expect(limitIn(upgraded.version('1'))).toBe(365);
  expect(upgraded.version('1.0.2').findRule('large-claim')).toBeUndefined();
});

test("a board's stale export does not undo what the state has changed or added since", async () => {
  const stale = await exported('25B');
  await load((await exported()).setFilingLimit(180).edit('adjudication.json', ({ rules }) => rules.push(LARGE_CLAIM)));
  const loaded = await load(stale.removeRule('name'), '--board', '25B');
  expect(changes(loaded)).toEqual(['name switched off']);
  expect(loaded.warnings).toEqual([expect.stringContaining('filing-limit-non-medicaid')]);
});

test('an older export takes the rules back, and warns of the load that it undoes', async () => {
  const older = await exported();
  await load(PolicyFolder.holding(LARGE_CLAIM), '--board', '25B');
  expect(await load(older, '--board', '25B')).toMatchObject({
    version: '1',
    warnings: [expect.stringContaining('replace a change to rule large-claim')],
  });
});

test('a rule that the state fixes later overrules what a board had made of it', async () => {
  await load((await exported()).setFilingLimit(90), '--board', '25B');
  await load((await exported()).editRule('filing-limit-non-medicaid', (rule) => (rule.fixed = true)));
  expect(await filingLimit('25B')).toBe(365);
});

test('the rulebook costs one query, and survives the transaction that first asked for it being undone', async () => {
  const [database, ruleSets] = [office.get(DatabaseService), office.get(RuleSetService)];
  const first = await database.rehearse(() => ruleSets.rulebook());
  const query = jest.spyOn(Client.prototype, 'query');
  expect(await ruleSets.rulebook()).toBe(first);
  expect(query.mock.calls.filter(([sent]) => (sent.text ?? sent).includes('rule_layers'))).toHaveLength(1);
  query.mockRestore();
  expect(await database.query('SELECT id FROM rule_layers')).toEqual([{ id: 1 }]);
});

test('loads that run together all count', async () => {
  const names = ['first', 'second', 'third'];
  await Promise.all(names.map((name) => load(PolicyFolder.holding({ ...LARGE_CLAIM, name }), '--board', '25B')));
  const ruleSet = await inForce('25B');
  expect(names.map((name) => ruleSet.findRule(name)?.name)).toEqual(names);
});
