import { type ImportResult, ReferenceImportService } from '#reference';
import { describeFinding, fileSource } from '#tabular';
import { asDate } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { previewOption } from '../../options';
import { printable, table } from '../../table';

export const KINDS =
  'boards, plans, fee_scales, funds, providers, practitioners, procedures, code_sets, contracts, rates, limits, conflicts, members, eligibility, insurance, authorizations, allocations';

const NATIONAL_FILES = 'icd10, leie, ncci, mue';

interface ImportFlags {
  preview?: boolean;
  from?: string;
}

export const importCommand: CommandGroup = (cli) => {
  cli.program
    .command('import')
    .description('load reference files, CSV or .xlsx: all rows or none')
    .usage('[options] <folder> | <kind> <file>')
    .argument(
      '<folder-or-kind>',
      `a folder of files named after their kind, or one kind: ${KINDS}; or a national file: ${NATIONAL_FILES}`,
    )
    .argument('[file]', 'the file of that kind')
    .addOption(previewOption('check every row and count what would change, but change nothing'))
    .option('--from <date>', 'for a national file: the first date of service that it is for', asDate)
    .addHelpText(
      'after',
      examples('import reference', 'import rates july.xlsx --dry-run', 'import icd10 icd10cm_order_2027.txt'),
    )
    .action(
      cli.withCore(
        async ({ get, actor, out }, first: string, file: string | undefined, { preview, from }: ImportFlags) => {
          const options = { dryRun: preview, from, progress: out.progress };
          if (file !== undefined) {
            const result = await get(ReferenceImportService).importFile(actor, first, fileSource(file), options);
            return out.result(result, () => describe([result], [], preview));
          }
          const result = await get(ReferenceImportService).importFolder(actor, first, options);
          return out.result(result, () => describe(result.files, result.skipped, preview));
        },
      ),
    );
};

function describe(files: ImportResult[], skipped: string[], dryRun = false): string[] {
  const notes = [
    ...files.flatMap(({ file, warnings }) => warnings.map((each) => `Warning: ${file}, ${describeFinding(each)}`)),
    ...skipped.map((name) => `Warning: ${name} is not named after a kind, and was not loaded.`),
    ...(dryRun ? ['This was a dry run: nothing was changed.'] : []),
  ];
  const counts = table(files, [
    ['File', (each) => each.file],
    ['Rows', (each) => each.rows, 'right'],
    ['Added', (each) => each.added, 'right'],
    ['Changed', (each) => each.changed, 'right'],
    ['Unchanged', (each) => each.unchanged, 'right'],
  ]);
  return notes.length > 0 ? [...counts, '', ...notes.map(printable)] : counts;
}
