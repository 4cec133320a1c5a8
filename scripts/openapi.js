// Writes docs/openapi.json. With --check it writes nothing there, and fails if the file is stale or breaks a promise of the last release.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildResponses } = require('./build-responses');
const { breakingChanges } = require('./openapi/breaking-changes');

const root = join(__dirname, '..');
const released = join(root, 'test/released/openapi.json');

function publish(name, value) {
  const path = join(root, name);
  const text = `${JSON.stringify(value, null, 2)}\n`;
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  if (!process.argv.includes('--check')) return writeFileSync(path, text);
  console.error(`${name} is stale. Run \`npm run openapi\` and commit the result.`);
  process.exitCode = 1;
}

async function main() {
  buildResponses();
  require('./build-server');
  const { Clock, Settings } = require('../dist/libs/kernel/src');
  const { createApi } = require('../dist/apps/api/src/create-api');
  const { describeApi } = require('../dist/apps/api/src/openapi/document');
  const document = describeApi(await createApi(new Settings({}), new Clock()));
  publish('docs/openapi.json', document);
  if (!process.argv.includes('--check')) return;
  for (const change of breakingChanges(JSON.parse(readFileSync(released, 'utf8')), document)) {
    console.error(`Breaks the last release: ${change}`);
    process.exitCode = 1;
  }
}

main();
