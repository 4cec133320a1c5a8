// Generates the page of facts, rules and reason codes, and the JSON Schema. With --check it fails when one is stale.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const prettier = require('prettier');
const { RULE_FILE_SCHEMA, SCHEMA_FILE } = require('../dist/libs/rules/src/files/schema');
const { ShippedRules } = require('../dist/libs/rules/src/files/shipped-rules');
const { referencePage } = require('../dist/libs/rules/src/views/reference-page');

const GENERATED = {
  'docs/rules-reference.md': referencePage(new ShippedRules()),
  [`rules/${SCHEMA_FILE}`]: JSON.stringify(RULE_FILE_SCHEMA),
};

async function generate() {
  for (const [name, source] of Object.entries(GENERATED)) {
    const filepath = join(__dirname, '..', name);
    const text = await prettier.format(source, { ...(await prettier.resolveConfig(filepath)), filepath });
    if (!process.argv.includes('--check')) {
      writeFileSync(filepath, text);
    } else if (!existsSync(filepath) || readFileSync(filepath, 'utf8') !== text) {
      console.error(`${name} is stale. Run "npm run docs:rules".`);
      process.exitCode = 1;
    }
  }
}

void generate();
