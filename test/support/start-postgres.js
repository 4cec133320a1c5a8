const { execFileSync } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const { mkdtempSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Client } = require('pg');
const { outsideChecks } = require('../../scripts/outside-checks');

const root = join(__dirname, '../..');
const node = (args, env) => execFileSync(process.execPath, args, { cwd: root, env: { ...process.env, ...env } });

/** A database to copy, which is far quicker than migrating and importing for each test. */
async function template(server, from, ...command) {
  const name = `template_${randomUUID().replaceAll('-', '')}`;
  await server.query(`CREATE DATABASE ${name} TEMPLATE ${from}`);
  node(['bin/claimboard.js', ...command], { DATABASE_URL: process.env.TEST_DATABASE_URL.replace(/[^/]+$/, name) });
  return name;
}

// One server for the whole run, embedded unless TEST_DATABASE_URL names another. Each test makes a database of its own in it.
module.exports = async () => {
  // Stops the run if a variable names something that is not there.
  outsideChecks();
  node(['scripts/build-server.js']);
  const { joinEmbeddedServer } = require('../../dist/libs/database/src/embedded/server');
  process.env.TEST_FOLDER = mkdtempSync(join(tmpdir(), 'claimboard-test-'));
  if (!process.env.TEST_DATABASE_URL) {
    globalThis.testServer = await joinEmbeddedServer(join(process.env.TEST_FOLDER, 'data'));
    process.env.TEST_DATABASE_URL = globalThis.testServer.url;
  }
  const server = new Client(process.env.TEST_DATABASE_URL);
  await server.connect();
  if (globalThis.testServer) {
    // Tests that crash PostgreSQL start a server of their own.
    await server.query('ALTER SYSTEM SET synchronous_commit = off');
    await server.query('SELECT pg_reload_conf()');
  }
  const schema = await template(server, 'template1', 'tokens', 'list');
  process.env.TEST_SCHEMA_TEMPLATE = schema;
  process.env.TEST_REFERENCE_TEMPLATE = await template(server, schema, 'import', 'example/reference');
  await server.end();
};
