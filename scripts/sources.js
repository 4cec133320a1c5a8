const { readdirSync, readFileSync } = require('node:fs');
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

function readSources(folders) {
  return sourcesIn(folders).map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));
}

module.exports = { readSources, ROOT, SERVER, sourcesIn };
