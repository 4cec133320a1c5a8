// Builds dist/responses.json, the schemas of the routes' return types, which the server adds to its OpenAPI document.
// That takes the TypeScript compiler many seconds, so it is done only when a source has changed.
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { ROOT, SERVER, sourcesIn } = require('./sources');

const target = join(ROOT, 'dist/responses.json');

function fingerprintOfSources() {
  const hash = createHash('sha256');
  for (const path of ['package-lock.json', 'tsconfig.json', ...sourcesIn([...SERVER, 'scripts/openapi'])])
    hash.update(path).update(readFileSync(join(ROOT, path)));
  return hash.digest('hex');
}

function buildResponses() {
  const fingerprint = fingerprintOfSources();
  if (existsSync(target) && JSON.parse(readFileSync(target, 'utf8')).fingerprint === fingerprint) return;
  const { responseSchemas } = require('./openapi/response-schemas');
  // Two test workers may build at once, and neither may read half a file.
  const draft = `${target}.${process.pid}`;
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(draft, JSON.stringify({ fingerprint, ...responseSchemas(ROOT) }));
  renameSync(draft, target);
}

if (require.main === module) buildResponses();

module.exports = { buildResponses };
