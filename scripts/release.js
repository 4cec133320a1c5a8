// Keeps a small database made by this version, for test/released.spec.ts to open in every later one.
const { execFileSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, copyFileSync, readdirSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { version } = require('../package.json');

const root = join(__dirname, '..');
const kept = join(root, 'test/released', version);
const folder = mkdtempSync(join(tmpdir(), 'claimboard-release-'));
const env = { PATH: process.env.PATH, CLAIMBOARD_DATA: 'demo/data' };

function claimboard(line) {
  execFileSync(process.execPath, [join(root, 'bin/claimboard.js'), ...line.split(' ')], { cwd: folder, env });
}

// This fails for a version that was released already, whose data must stay as it is.
mkdirSync(join(root, 'test/released'), { recursive: true });
mkdirSync(kept);
try {
  claimboard('demo --dir demo');
  claimboard('claims correct 10000000070 --reason NONUN --units 3 --as-of 2026-11-30');
  claimboard('claims hold 1000000007A --reason NONBA --as-of 2026-11-30');
  claimboard('claims notify 1000000007A --as-of 2026-11-30');
  claimboard('backup database.backup');
  copyFileSync(join(folder, 'database.backup'), join(kept, 'database.backup'));
  const last = readdirSync(join(folder, 'demo/out')).find((name) => name.endsWith('-25B-10045-2026-11-23.835'));
  copyFileSync(join(folder, 'demo/out', last), join(kept, 'last.835'));
} finally {
  rmSync(folder, { recursive: true });
}
