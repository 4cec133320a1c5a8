// Fails if two libraries name one table in their SQL, or an app names any. A library may also read a view,
// unless the view reads a table of a library to its right.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { LIBRARIES } = require('./libraries');

const root = join(__dirname, '..');
const NAMED =
  /(?:\b(?:FROM|JOIN|INTO|UPDATE|TABLE|TRUNCATE|COPY|USING|LOCK)\s+|(?:\.copyCells|@Entity)\(\s*')([a-z_]+)/g;

function sources(folder) {
  return readdirSync(join(root, folder), { recursive: true })
    .filter((name) => /(?<!\.spec)\.ts$/.test(name))
    .map((name) => ({ path: join(folder, name), text: readFileSync(join(root, folder, name), 'utf8') }));
}

const namesIn = (text) => [...text.matchAll(NAMED)].map((match) => match[1]);

const schema = sources('migrations')
  .map(({ text }) => text)
  .join('\n');
const tables = new Set([...schema.matchAll(/CREATE (?:UNLOGGED )?TABLE (\w+)/g)].map((match) => match[1]));
const views = new Map([...schema.matchAll(/ VIEW (\w+)([^;]+);/g)].map(([, name, query]) => [name, namesIn(query)]));

const faults = new Set();
const owners = new Map();
const uses = [...LIBRARIES.map((name) => `libs/${name}`), 'apps'].flatMap((folder, rank) =>
  sources(folder).flatMap(({ path, text }) => namesIn(text).map((name) => ({ name, folder, rank, path }))),
);
for (const use of uses.filter(({ name }) => tables.has(name))) {
  if (!owners.has(use.name)) owners.set(use.name, use);
  const owner = owners.get(use.name);
  if (use.folder === 'apps') faults.add(`${use.path} names the table ${use.name}. SQL belongs in a library.`);
  else if (owner.folder !== use.folder) faults.add(`${use.path} names ${use.name}, a table of ${owner.folder}.`);
}
for (const use of uses.filter(({ name }) => views.has(name))) {
  const later = views.get(use.name).find((table) => owners.get(table)?.rank > use.rank);
  if (later) faults.add(`${use.path} reads ${use.name}, a view over a table of ${owners.get(later).folder}.`);
}

console.log([...faults].join('\n') || `Each of the ${tables.size} tables is named by one library only.`);
process.exitCode = faults.size > 0 ? 1 : 0;
