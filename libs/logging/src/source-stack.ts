import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { getOrAdd, PACKAGE_ROOT } from '#kernel';

const BUILT = join(PACKAGE_ROOT, 'dist') + sep;
const POSITION = /^(.+\.js):(\d+):(\d+)(\)?)$/;

const maps = new Map<string, SourceMap | null>();

function readMap(file: string): SourceMap | null {
  try {
    return new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')) as SourceMapPayload);
  } catch {
    // The error in hand must still be reported, if only with its compiled position.
    return null;
  }
}

function inSource(frame: string): string {
  const start = frame.indexOf(BUILT);
  const [, file, line, column, closing] = (start >= 0 && POSITION.exec(frame.slice(start))) || [];
  if (file === undefined) return frame;
  // A stack counts from 1, and a map from 0.
  const entry = getOrAdd(maps, file, () => readMap(file))?.findEntry(Number(line) - 1, Number(column) - 1);
  if (!entry || !('originalSource' in entry)) return frame;
  const source = resolve(dirname(file), entry.originalSource);
  return `${frame.slice(0, start)}${source}:${entry.originalLine + 1}:${entry.originalColumn + 1}${closing}`;
}

/**
 * A stack, with our frames at their place in the TypeScript source. Node can do this itself,
 * but then reads the map of every module as it loads, which slows the start of each command.
 */
export function sourceStack(stack = ''): string {
  return stack.replace(/^ +at .+$/gm, inSource);
}
