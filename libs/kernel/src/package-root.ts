import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json')) || dirname(folder) === folder) return folder;
  return findRoot(dirname(folder));
}

/** Where `rules/` and `example/` lie, whether the code runs from source or from `dist/`. */
export const PACKAGE_ROOT = findRoot(__dirname);
