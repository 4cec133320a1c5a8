import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BOARDS, CONTRACTS, LIMITS, PROCEDURES, PROVIDERS, RATES } from '#contracts';
import { templateOf } from '#reference';
import { ELIGIBILITY, MEMBERS, PLANS } from '#membership';
import type { Table } from '#tabular';
import { type CommandGroup, examples } from '../../cli';
import { writeDocument } from '../../out-folder';
import { table } from '../../table';

/** What a board needs before its first claim, in the order to fill them in. */
const TEMPLATES: Table<unknown>[] = [
  BOARDS,
  PLANS,
  PROVIDERS,
  PROCEDURES,
  CONTRACTS,
  RATES,
  LIMITS,
  MEMBERS,
  ELIGIBILITY,
];

export const initCommand: CommandGroup = (cli) => {
  cli.program
    .command('init')
    .description('write empty reference files for a new board to fill in')
    .argument('<folder>', 'where to write them; files already there are kept')
    .addHelpText('after', examples('init reference'))
    .action(async (folder: string) => {
      const files: { file: string; written: boolean; requiredColumns: string[] }[] = [];
      for (const each of TEMPLATES) {
        const existing = ['csv', 'xlsx'].map((ending) => join(folder, `${each.name}.${ending}`)).find(existsSync);
        const file = existing ?? (await writeDocument(folder, templateOf(each)));
        const requiredColumns = each.columns.filter((column) => column.required).map((column) => column.name);
        files.push({ file, written: !existing, requiredColumns });
      }
      await cli.out.result({ files }, () => [
        ...table(files, [
          ['File', (each) => (each.written ? each.file : `${each.file} (kept)`)],
          ['Required columns', (each) => each.requiredColumns.join(', ')],
        ]),
        '',
        `Fill them in, then check them with: claimboard import ${/\s/.test(folder) ? `"${folder}"` : folder} --dry-run`,
      ]);
    });
};
