#!/usr/bin/env node
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const main = join(__dirname, '../dist/apps/cli/src/main.js');

if (existsSync(main)) {
  // From Node 22 on. It shortens the start of every command.
  require('node:module').enableCompileCache?.();
  require(main);
} else {
  console.error('Claimboard is not built yet. Run: npm run build');
  process.exitCode = 1;
}
