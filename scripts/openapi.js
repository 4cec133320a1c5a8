// Writes docs/openapi.json, and the response schemas that the server adds to its own description of the routes.
// With --check it writes neither, and fails if one is stale.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { responseSchemas } = require('./openapi/response-schemas');

const root = join(__dirname, '..');

function publish(name, value) {
  const path = join(root, name);
  const text = `${JSON.stringify(value, null, 2)}\n`;
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  if (!process.argv.includes('--check')) return writeFileSync(path, text);
  console.error(`${name} is stale. Run \`npm run openapi\` and commit the result.`);
  process.exitCode = 1;
}

async function main() {
  publish('apps/api/src/openapi/responses.json', responseSchemas(root));
  require('./build-server');
  const { Clock, Settings } = require('../dist/libs/kernel/src');
  const { createApi } = require('../dist/apps/api/src/create-api');
  const { describeApi } = require('../dist/apps/api/src/openapi/document');
  publish('docs/openapi.json', describeApi(await createApi(new Settings({}), new Clock())));
}

main();
