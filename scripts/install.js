// Installs the dependencies if any is missing, so that a fresh clone needs only Node.
const { spawnSync } = require('node:child_process');
const { existsSync, lstatSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const read = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

function isInstalled() {
  const { dependencies, devDependencies } = read('package.json');
  const locked = read('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(join(root, manifest)) && read(manifest).version === locked[`node_modules/${name}`].version;
  });
}

function install() {
  // `npm ci` empties the folder, and a linked one is not ours to empty.
  if (isInstalled() || lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) return;
  // Nothing needs its install script, and ours would build a second time. The rest undo flags that an outer npm hands down.
  const flags = '--ignore-scripts --include=dev --include=optional --global=false --dry-run=false --no-audit --no-fund';
  const { status } = spawnSync(`npm ci ${flags} --prefix .`, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (require.main === module) install();

module.exports = { install };
