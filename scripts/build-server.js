// Compiles the server into dist/ with the compiler that the tests use. `npm run typecheck` checks the types.
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const { basename, dirname, join, relative } = require('node:path');
const { transformFileSync } = require('@swc/core');
const { ROOT, SERVER, sourcesIn } = require('./sources');

const FOLDERS = [...SERVER, 'migrations', 'bench'];

// The compiler exports through getters, which every call between modules then pays for. The libraries have no import
// circles and export no variables, so plain values do as well.
const PLAIN_EXPORTS = `module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });\n`;

for (const folder of FOLDERS) rmSync(join(ROOT, 'dist', folder), { recursive: true, force: true });

for (const path of sourcesIn(FOLDERS)) {
  const source = join(ROOT, path);
  const target = join(ROOT, 'dist', path.replace(/\.ts$/, '.js'));
  const sourceFileName = relative(dirname(target), source);
  const { code, map } = transformFileSync(source, {
    cwd: ROOT,
    sourceMaps: true,
    sourceFileName,
    inlineSourcesContent: false,
  });
  mkdirSync(dirname(target), { recursive: true });
  const ending = path.startsWith('libs') ? PLAIN_EXPORTS : '';
  writeFileSync(target, `${code}\n${ending}//# sourceMappingURL=${basename(target)}.map\n`);
  writeFileSync(`${target}.map`, map);
}
