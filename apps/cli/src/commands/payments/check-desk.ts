import type { ChangedPayments, Renumbering } from '#payables';
import { CheckDeskService } from '#weekly-run';
import { asCode, asDate, asInteger } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { table } from '../../table';
import { counted, describeWarnings, PAYMENT_COLUMNS } from './describe';
import { apGroup, whyOption } from './group';

function describeChanged(verb: string, { payments, warnings }: ChangedPayments): string[] {
  const done = `${verb} ${counted(payments.length, 'payment')}.`;
  return [done, ...table(payments, PAYMENT_COLUMNS), ...describeWarnings(warnings)];
}

export const checkDeskCommands: CommandGroup = (cli) => {
  const ap = apGroup(cli);
  const changing = (name: string) =>
    ap.command(name).argument('<payment>', 'as "ap payments" shows it', asInteger).addOption(whyOption());

  changing('void')
    .description("cancel a payment whose 835 is not issued, with that provider's later ones")
    .addHelpText('after', examples('ap void 12 --note "Wrong units"'))
    .action(
      cli.withCore(async ({ get, actor, out }, payment: number, { note }: { note: string }) => {
        const result = await get(CheckDeskService).void(actor, payment, note);
        await out.result(result, () => [...describeChanged('Voided', result), 'The next register has their claims.']);
      }),
    );

  changing('renumber')
    .description('mend a mistyped check number, or record the reissue of a lost check')
    .requiredOption('--check-number <number>', 'the right or the new number', asCode)
    .option('--check-date <date>', 'its date; a later one than it has records a reissue', asDate)
    .option('--swap', "the payment that has that number takes this one's")
    .addHelpText(
      'after',
      examples(
        'ap renumber 12 --check-number 7001 --note Typo',
        'ap renumber 12 --check-number 7050 --check-date 2026-12-01 --note "Lost in the mail"',
      ),
    )
    .action(
      cli.withCore(async ({ get, actor, out }, payment: number, request: Renumbering) => {
        const result = await get(CheckDeskService).renumber(actor, payment, request);
        await out.result(result, () => describeChanged('Renumbered', result));
      }),
    );
};
