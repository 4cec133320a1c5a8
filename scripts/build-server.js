// Compiles the server into dist/ with the compiler that the tests use. `npm run typecheck` checks the types.
const { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { transformFileSync } = require('@swc/core');

const root = join(__dirname, '..');

for (const folder of ['apps/api', 'apps/cli', 'apps/core', 'libs', 'migrations', 'bench']) {
  rmSync(join(root, 'dist', folder), { recursive: true, force: true });
  for (const name of readdirSync(join(root, folder), { recursive: true })) {
    if (!/\.(ts|json)$/.test(name) || /\.(spec|d)\.ts$/.test(name)) continue;
    const source = join(root, folder, name);
    const target = join(root, 'dist', folder, name.replace(/\.ts$/, '.js'));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, name.endsWith('.ts') ? transformFileSync(source, { cwd: root }).code : readFileSync(source));
  }
}
