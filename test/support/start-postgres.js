const { execFileSync } = require('node:child_process');
const { mkdtempSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

// One server for the whole run, embedded unless TEST_DATABASE_URL names another. Each test makes a database of its own in it.
module.exports = async () => {
  execFileSync(process.execPath, [join(__dirname, '../../scripts/build-server.js')], { stdio: 'inherit' });
  const { joinEmbeddedServer } = require('../../dist/libs/database/src/embedded/server');
  const folder = mkdtempSync(join(tmpdir(), 'claimboard-test-'));
  process.env.TEST_FOLDER = folder;
  if (process.env.TEST_DATABASE_URL) return;
  globalThis.testServer = await joinEmbeddedServer(join(folder, 'data'));
  process.env.TEST_DATABASE_URL = globalThis.testServer.url;
};
