import { Option } from 'commander';
import { type GivenValues, valuesIn } from '#claims';
import {
  CorrectionFormService,
  type FormFilter,
  CorrectionFormQueryService,
  type NoticeRequest,
  throwRefusal,
} from '#corrections';
import { everyPage } from '#database';
import { invalid } from '#kernel';
import { asCode, asInteger, repeatable } from '../../arguments';
import { type CommandGroup, type Context, examples } from '../../cli';
import { boardOption, outOption, previewOption, providerOption } from '../../options';
import { saveCopies, writeDocument } from '../../out-folder';
import { table } from '../../table';
import { claimsGroup } from '../claims/claim-options';
import { CHANGE_COLUMNS, PREVIEW_NOTE } from './change-table';
import { type ClientAndDateOptions, withClientAndDate, withValues } from './value-options';

type AnswerOptions = GivenValues & ClientAndDateOptions & { inError?: boolean; correct?: boolean; statement?: string };

async function writeForms({ get, actor }: Context, ids: number[], folder: string): Promise<string[]> {
  const written: string[] = [];
  for (const id of ids)
    written.push(await writeDocument(folder, await get(CorrectionFormQueryService).print(actor, id)));
  return written;
}

export const formCommands: CommandGroup = (cli) => {
  claimsGroup(cli)
    .command('notify')
    .description(
      "record that a Claims Correction Form went to the provider, which starts the provider's time to answer",
    )
    .argument('<number...>', 'one claim number or many', repeatable(asCode))
    .option('--reason <code>', "what is in question; the claim's holds by default", asCode)
    .option('--message <text>', 'printed on the form')
    .addOption(outOption('write the printable form there'))
    .addOption(previewOption())
    .addHelpText('after', examples('claims notify 10000000270 --out out'))
    .action(
      cli.withCore(async (context, numbers: string[], options: NoticeRequest & { out?: string }) => {
        const { get, actor, out } = context;
        const report = await get(CorrectionFormService).notify(actor, numbers, options);
        if (numbers.length === 1) report.results.forEach(throwRefusal);
        if (report.results.some(({ outcome }) => outcome === 'refused')) out.exitCode = 1;
        const written = options.out ? await writeForms(context, report.formIds, options.out) : [];
        const forms = options.out
          ? written.map((path) => `Wrote ${path}`)
          : report.formIds.map((id) => `To print the form: claimboard forms print ${id} --out DIR`);
        await out.result({ ...report, written }, () => [
          ...table(report.results, CHANGE_COLUMNS),
          ...(report.preview ? [PREVIEW_NOTE] : forms),
        ]);
      }),
    );

  const forms = cli.group('forms', 'Claims Correction Forms and their answers');
  withClientAndDate(withValues(forms.command('answer')))
    .description("file the provider's written answer, or a form that the provider raised")
    .argument('<number...>', 'one claim number or many', repeatable(asCode))
    .addOption(new Option('--in-error', 'the provider says that it was billed in error').conflicts('correct'))
    .option('--correct', 'the provider says that it was billed correctly')
    .option('--statement <text>', "the provider's own words")
    .addHelpText(
      'after',
      examples('forms answer 10000000270 --correct', 'forms answer 10000000010 --in-error --units 6'),
    )
    .action(
      cli.withCore(async ({ get, actor, out }, numbers: string[], options: AnswerOptions) => {
        const { inError, correct, statement, uci, serviceDate } = options;
        if (!inError && !correct) throw invalid('Say what the provider answered: --in-error or --correct.');
        const values = { ...valuesIn(options), uci, serviceDate };
        const filed = await get(CorrectionFormService).answer(actor, numbers, {
          answer: inError ? 'billedInError' : 'billedCorrectly',
          statement,
          values,
        });
        await out.result(
          filed,
          () =>
            `The answer is on file with form ${filed.formIds.join(', ')}. It moves no money: act on the claim next.`,
        );
      }),
    );

  forms
    .command('list')
    .description('list forms, newest first')
    .addOption(boardOption())
    .addOption(providerOption())
    .option('--open', 'only those with a claim that has no answer yet')
    .action(
      cli.withCore(({ get, actor, out }, filter: FormFilter) =>
        out.list(
          everyPage((page) => get(CorrectionFormQueryService).list(actor, { ...filter, ...page })),
          [
            ['Form', (form) => form.id],
            ['Board', (form) => form.board],
            ['UPI', (form) => form.upi],
            ['Raised', (form) => `${form.raisedOn} by the ${form.raisedBy}`],
            ['Claims', (form) => form.claims, 'right'],
            ['Unanswered', (form) => form.unanswered, 'right'],
          ],
          'No forms match.',
        ),
      ),
    );

  forms
    .command('print')
    .description('write a form, with the answers on file, as a printable page')
    .argument('<id>', "the form's number", asInteger)
    .addOption(outOption().makeOptionMandatory())
    .action(
      cli.withCore(async ({ get, actor, out }, id: number, options: { out: string }) =>
        saveCopies(out, options.out, [await get(CorrectionFormQueryService).print(actor, id)]),
      ),
    );
};
