const { readdirSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');
const SERVER = ['libs', 'apps/api', 'apps/cli', 'apps/core'];

/** The source files under some folders, without tests, as sorted paths from the root. */
function sourcesIn(folders) {
  return folders
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /(?<!\.spec|\.d)\.(ts|js)$/.test(path))
    .sort();
}

module.exports = { ROOT, SERVER, sourcesIn };
