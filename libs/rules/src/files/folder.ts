import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { invalid } from '#kernel';

const MOST_BYTES = 5_000_000;

/** The `.json` files directly in a folder, or the one file that the path names. */
export function ruleFilesAt(path: string): { name: string; content: string }[] {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) throw invalid(`There is no folder or file ${path}.`);
  if (!found.isDirectory()) return [readRuleFile(path)];
  const names = readdirSync(path).filter((name) => /^[^.].*\.json$/i.test(name));
  if (names.length === 0)
    throw invalid(`${path} holds no .json file. "claimboard rules export" writes some to start from.`);
  return names.sort().map((name) => readRuleFile(join(path, name)));
}

function readRuleFile(path: string): { name: string; content: string } {
  const found = statSync(path);
  if (!found.isFile() || found.size > MOST_BYTES) throw invalid(`${path} is not a rules file of at most 5 MB.`);
  const bytes = readFileSync(path);
  // Windows PowerShell writes UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8';
  return { name: basename(path), content: bytes.toString(encoding) };
}
