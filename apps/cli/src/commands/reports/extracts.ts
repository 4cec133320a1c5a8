import { Argument } from 'commander';
import {
  BoardExtractService,
  EXTRACT_FORMATS,
  EXTRACT_KINDS,
  type ExtractFormat,
  type ExtractKind,
  type Overflow,
  type ReportFilter,
} from '#reports';
import { type CommandGroup, examples } from '../../cli';
import { choiceOption, outOption } from '../../options';
import { writeDocument } from '../../out-folder';
import { table } from '../../table';
import { REPORTS, withReportFilters } from './options';

const kindArgument = (): Argument => new Argument('<kind>', 'which extract').choices(EXTRACT_KINDS);

function describeOverflows(overflows: Overflow[], outcome: Overflow['outcome'], words: string): string[] {
  const fields = overflows
    .filter((each) => each.outcome === outcome)
    .map(({ field, values }) => `${field} (${values})`);
  return fields.length > 0 ? [`${words}: ${fields.join(', ')}. The CSV form has them whole.`] : [];
}

export const extractCommands: CommandGroup = (cli) => {
  const reports = cli.group(...REPORTS);

  withReportFilters(reports.command('extract').addArgument(kindArgument()))
    .description('write the claims or member extract')
    .addOption(outOption().makeOptionMandatory())
    .addOption(choiceOption('--format <format>', 'fixed-width or CSV', EXTRACT_FORMATS).default('fixed'))
    .addHelpText(
      'after',
      examples('reports extract claims --board 25B --out out', 'reports extract members --format csv --out out'),
    )
    .action(
      cli.withCore(
        async (
          { get, actor, out },
          kind: ExtractKind,
          options: ReportFilter & { format: ExtractFormat; out: string },
        ) => {
          const { format, out: folder, ...filter } = options;
          const { document, counts } = await get(BoardExtractService).open(actor, kind, format, filter);
          const path = await writeDocument(folder, document);
          await out.result({ written: [path], ...counts }, () => [
            `Wrote ${path}. Records: ${counts.records}.`,
            ...describeOverflows(counts.overflows, 'cut', 'Text cut to fit'),
            ...describeOverflows(counts.overflows, 'starred', 'Too long, and written as asterisks'),
          ]);
        },
      ),
    );

  reports
    .command('layout')
    .addArgument(kindArgument())
    .description("list an extract's fields and their positions")
    .action(
      cli.withCore(async ({ get, out }, kind: ExtractKind) => {
        const fields = get(BoardExtractService).layout(kind);
        await out.result(fields, () =>
          table(fields, [
            ['Field', (field) => field.number, 'right'],
            ['Name', (field) => field.name],
            ['Start', (field) => field.start, 'right'],
            ['Width', (field) => field.width, 'right'],
            ['Format', (field) => field.format],
            ['Why it is empty', (field) => field.empty],
          ]),
        );
      }),
    );
};
