// Builds the server and the workbench into dist/. npm also runs it for a pack and for an install from git.
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { buildResponses } = require('./build-responses');
const { install } = require('./install');

const web = join(__dirname, '../apps/web');

async function main() {
  // `npm ci --omit=dev` asks for a tree without the compilers, as for a package that is built already.
  const { npm_command: command, npm_config_omit: omitted = '' } = process.env;
  if (['ci', 'install'].includes(command) && omitted.includes('dev') && existsSync(join(__dirname, '../dist'))) return;
  install();
  require('./build-server');
  buildResponses();
  const vite = await import('vite');
  await vite.build({ root: web, logLevel: 'warn' });
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
