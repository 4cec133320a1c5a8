// Compiles the server into dist/ with the compiler that the tests use. `npm run typecheck` checks the types.
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const { basename, dirname, join, relative } = require('node:path');
const { transformFileSync } = require('@swc/core');
const { ROOT, SERVER, sourcesIn } = require('./sources');

const FOLDERS = [...SERVER, 'migrations', 'bench'];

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
  writeFileSync(target, `${code}\n//# sourceMappingURL=${basename(target)}.map\n`);
  writeFileSync(`${target}.map`, map);
}
