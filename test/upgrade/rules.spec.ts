import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RuleSetService } from '#rules';
import { send, told } from '../support/claims';
import { Office, scratchFolder } from '../support/office';
import { fixture, upgradedOffice } from './support';

function exportedFolder(scope) {
  const folder = join(scratchFolder(), scope);
  mkdirSync(folder);
  for (const [name, text] of Object.entries(fixture('exported-rules')[scope])) writeFileSync(join(folder, name), text);
  return folder;
}

/** The board's own hold, and two things that only today's rules do: hold a suspect, and free a duplicate. */
async function expectOldAndNewRules(office) {
  expect((await send(office, { id: 'BIG', units: 40, billed: 1000 })).map(told)).toEqual(['held MCDUN 900.00']);
  const [first] = await send(office, { id: 'A', date: '2026-10-06' });
  const suspect = await send(office, { id: 'A', date: '2026-10-06', service: 'H0004:HQ' });
  expect(suspect.map(told)).toEqual(['held MCDDU 39.48']);
  const [duplicate] = await send(office, { id: 'B', date: '2026-10-06', units: 2 });
  await send(office, { id: 'A', date: '2026-10-06', voids: first.claimNumber });
  await office.run('claims', 'refresh', duplicate.claimNumber);
  expect(await office.run('claims', 'list', '--number', duplicate.claimNumber)).toMatchObject([{ net: '45.00' }]);
}

const contentOf = async (office) => (await office.get(RuleSetService).rulebook()).inForce('48B', '2026-12-21').content;

let office;
afterEach(() => office.close());

test("a board's own rule from 0.1.0 works beside the new ones", async () => {
  office = await upgradedOffice();
  await expectOldAndNewRules(office);
});

test('folders that 0.1.0 exported load after the upgrade, and undo none of it', async () => {
  office = await upgradedOffice();
  expect(await office.run('rules', 'load', exportedFolder('state'))).toMatchObject({ changed: false });
  expect(await office.run('rules', 'load', exportedFolder('board'), '--board', '25B')).toMatchObject({
    changed: false,
  });
  await expectOldAndNewRules(office);
});

test('they load into a new database too', async () => {
  office = await Office.withReference();
  const shipped = await contentOf(office);
  await office.run('rules', 'load', exportedFolder('state'));
  await office.run('rules', 'load', exportedFolder('board'), '--board', '25B');
  expect(await contentOf(office)).toEqual(shipped);
  await expectOldAndNewRules(office);
});
