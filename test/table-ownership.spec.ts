import { tableFaults } from '../scripts/boundaries/tables';

const LIBRARIES = ['access', 'claims', 'reports'];
const MIGRATIONS = `
  CREATE TABLE users (id integer); CREATE TABLE claims (id integer); CREATE TABLE notes (id integer);
  CREATE VIEW claim_rows AS SELECT * FROM claims; CREATE VIEW user_rows AS SELECT * FROM users JOIN claims USING (id);`;
const ENTITIES = {
  'libs/access/src/user.entity.ts': `@Entity('users') export class UserEntity {}`,
  'libs/claims/src/claim.entity.ts': `
    @Entity('claims') export class ClaimEntity {}
    @ViewEntity({ name: 'claim_rows' }) export class ClaimRowEntity {}
    const ALL = columnsOf(ClaimEntity);
    export const AMOUNTS = ALL.pick('net');
    export const CLAIM_ROWS = columnsOf(ClaimRowEntity);
    export const count = (database) => database.repository(ClaimEntity).count();`,
};

function faultsOf(folder, text) {
  const files = Object.entries({ ...ENTITIES, [`${folder}/src/x.ts`]: text }).map(([path, text]) => ({ path, text }));
  return tableFaults(files, MIGRATIONS, LIBRARIES);
}

test.each([
  ['libs/claims', 'query(`UPDATE claims SET id = 1`)'],
  ['libs/reports', 'query(`SELECT 1 FROM claim_rows`)'],
  ['libs/reports', `import { CLAIM_ROWS, ClaimRowEntity, count } from '#claims';`],
  ['libs/reports', `import { type ClaimEntity } from '#claims';`],
  ['apps/api', `import { ClaimEntity } from '#claims'; class Body extends PickType(ClaimEntity, []) {}`],
])('%s may have %s', (folder, text) => {
  expect(faultsOf(folder, text)).toEqual([]);
});

test.each([
  ['libs/reports', 'query(`SELECT 1 FROM claims`)', 'uses claims, a table of claims'],
  // Coming first makes no library the owner.
  ['libs/access', 'query(`SELECT 1 FROM claims`)', 'uses claims, a table of claims'],
  ['libs/reports', `database.repository('claims')`, 'uses claims, a table of claims'],
  ['libs/reports', `import { ClaimEntity as Row } from '#claims';`, 'uses claims, a table of claims'],
  ['libs/reports', `import * as all from '#claims'; repository(all.ClaimEntity)`, 'uses claims, a table of claims'],
  ['libs/reports', `import { AMOUNTS } from '#claims';`, 'uses claims, a table of claims'],
  ['libs/reports', `@Entity('claims') class Copy {}`, 'declares claims, as libs/claims'],
  ['libs/access', 'query(`SELECT 1 FROM claim_rows`)', 'a view of the later library claims'],
  ['libs/access', `@ViewEntity({ name: 'user_rows' }) class Rows {}`, 'a view over claims'],
  ['libs/claims', 'query(`SELECT 1 FROM notes`)', 'notes, which has no entity'],
  ['apps/api', 'query(`SELECT 1 FROM claim_rows`)', 'belong in a library'],
  ['apps/cli', `import { UserEntity } from '#access'; get(DatabaseService)`, 'belong in a library'],
])('%s may not have %s', (folder, text, fault) => {
  expect(faultsOf(folder, text)).toEqual([expect.stringContaining(fault)]);
});
