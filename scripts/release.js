// Records this version's promises: its OpenAPI document, and a small database for test/released.spec.ts to open.
const { execFileSync } = require('node:child_process');
const { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const document = require('../docs/openapi.json');
const { version } = require('../package.json');
const { breakingChanges } = require('./openapi/breaking-changes');

const root = join(__dirname, '..');
const released = join(root, 'test/released');
const kept = join(released, version);

function objections() {
  if (existsSync(kept)) return [`Version ${version} was released already. Raise the version in package.json.`];
  const isFirst = !readdirSync(released, { withFileTypes: true }).some((entry) => entry.isDirectory());
  if (isFirst) return [];
  const changes = breakingChanges(require('../test/released/openapi.json'), document);
  return changes.map((change) => `Breaks the last release: ${change}`);
}

function keepDatabase(folder) {
  const env = { PATH: process.env.PATH, CLAIMBOARD_DATA: 'demo/data' };
  const claimboard = (line) =>
    execFileSync(process.execPath, [join(root, 'bin/claimboard.js'), ...line.split(' ')], { cwd: folder, env });
  claimboard('demo --dir demo');
  claimboard('claims correct 10000000070 --reason NONUN --units 3 --as-of 2026-11-30');
  claimboard('claims hold 1000000007A --reason NONBA --as-of 2026-11-30');
  claimboard('claims notify 1000000007A --as-of 2026-11-30');
  claimboard('backup database.backup');
  mkdirSync(kept);
  copyFileSync(join(folder, 'database.backup'), join(kept, 'database.backup'));
  const last = readdirSync(join(folder, 'demo/out')).find((name) => name.endsWith('-25B-10045-2026-11-23.835'));
  copyFileSync(join(folder, 'demo/out', last), join(kept, 'last.835'));
}

const refused = objections();
if (refused.length > 0) {
  console.error(refused.join('\n'));
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), 'claimboard-release-'));
try {
  keepDatabase(folder);
  writeFileSync(join(released, 'openapi.json'), `${JSON.stringify(document)}\n`);
} finally {
  rmSync(folder, { recursive: true });
}
