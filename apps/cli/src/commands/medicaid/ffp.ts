import { InvalidArgumentError } from 'commander';
import { type BasisPoints, type CalendarDate, parsePercent } from '#kernel';
import { FfpAccountService, type FfpRate, FfpRateService } from '#medicaid';
import { asDate } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { boardOption } from '../../options';
import { table } from '../../table';
import { ACCOUNT_COLUMNS, MEDICAID } from './describe';

function asPercent(text: string): BasisPoints {
  const percent = parsePercent(text.trim().replace(/%$/, ''));
  if (percent === undefined) throw new InvalidArgumentError('Expected a percentage such as 64.85.');
  return percent;
}

const describeRates = (rates: FfpRate[]): string[] =>
  table(rates, [
    ['Services from', (rate) => rate.from],
    ['FFP %', (rate) => rate.percent, 'right'],
    ['Set by', (rate) => rate.setBy ?? 'nobody: a placeholder'],
  ]);

export const ffpCommands: CommandGroup = (cli) => {
  const medicaid = cli.group(...MEDICAID);

  medicaid
    .command('ffp')
    .description('show the federal share that each board has received and owes back')
    .addOption(boardOption())
    .option('--from <date>', 'first date of service', asDate)
    .option('--to <date>', 'last date of service', asDate)
    .action(
      cli.withCore(async ({ get, actor, out }, filter: { board?: string; from?: CalendarDate; to?: CalendarDate }) => {
        await out.list(
          [await get(FfpAccountService).list(actor, filter)],
          ACCOUNT_COLUMNS,
          'The state has paid no claim.',
        );
      }),
    );

  medicaid
    .command('ffp-rates')
    .description('list the FFP percentages')
    .action(
      cli.withCore(async ({ get, out }) => {
        const rates = await get(FfpRateService).list();
        await out.result(rates, () => describeRates(rates));
      }),
    );

  medicaid
    .command('set-ffp')
    .description('set the FFP percentage for services from a date on')
    .argument('<percent>', 'such as 64.85', asPercent)
    .requiredOption('--from <date>', 'first date of service', asDate)
    .addHelpText('after', examples('medicaid set-ffp 64.85 --from 2026-10-01'))
    .action(
      cli.withCore(async ({ get, actor, out }, percent: BasisPoints, { from }: { from: CalendarDate }) => {
        const rates = await get(FfpRateService).set(actor, from, percent);
        await out.result(rates, () => describeRates(rates));
      }),
    );
};
