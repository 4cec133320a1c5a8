import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { invalid, Refusal } from '#kernel';
import { fileSource, type TableSource } from '#tabular';
import type { ReferenceKind } from './reference-kind.service';

const READABLE = /\.(csv|tsv|xlsx)$/i;
const TABLE_LIKE = /\.(csv|tsv|txt|xls[xmb]?|ods)$/i;
/** Hidden files, and the locks that a spreadsheet keeps beside an open workbook. */
const NOT_THE_USERS = /^(\.|~\$)/;

interface ReferenceFiles {
  sources: { kind: ReferenceKind; source: TableSource }[];
  skipped: string[];
}

/** The folder's files that are named after a kind, in the order of the kinds. */
export async function referenceFilesIn(folder: string, kinds: ReferenceKind[]): Promise<ReferenceFiles> {
  const skipped = new Set((await namesIn(folder)).filter((name) => TABLE_LIKE.test(name) && !NOT_THE_USERS.test(name)));
  const sources = kinds.flatMap((kind) => {
    const named = [...skipped].filter((name) => parse(name).name.toLowerCase() === kind.table.name);
    const readable = named.filter((name) => READABLE.test(name));
    // One in another form is still tried, so that it is read or refused rather than left out.
    const chosen = readable.length > 0 ? readable : named;
    if (chosen.length > 1) throw invalid(`${folder} holds ${chosen.join(' and ')}. Keep the one to load.`);
    for (const name of chosen) skipped.delete(name);
    return chosen.map((name) => ({ kind, source: fileSource(join(folder, name)) }));
  });
  if (sources.length > 0) return { sources, skipped: [...skipped] };
  const names = kinds.map((kind) => kind.table.name).join(', ');
  throw invalid(`${folder} holds no reference files. They are CSV or .xlsx files named after their kind: ${names}.`);
}

async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOTDIR') throw invalid(`${folder} is a file. Say what it holds: import KIND FILE.`);
    if (code === 'ENOENT')
      throw new Refusal('NOT_FOUND', `There is no folder ${folder}. For one file: import KIND FILE.`, 'notFound');
    throw invalid(`The folder ${folder} cannot be read (${code}).`);
  }
}
