import { CheckPostingService, FinalizationService, type Trouble } from '#payables';
import type { SaveDocument } from '#remittance';
import { WeeklyRunService } from '#weekly-run';
import { fileSource } from '#tabular';
import { type CommandGroup, examples } from '../../cli';
import { boardOption, outOption, previewOption } from '../../options';
import { writeDocument } from '../../out-folder';
import type { Output } from '../../output';
import { table } from '../../table';
import {
  describeFinalized,
  describePostedPayments,
  describeRegisters,
  describeRemitted,
  PAYMENT_COLUMNS,
} from './describe';
import { apGroup } from './group';

interface Options {
  board?: string;
  out?: string;
  preview?: boolean;
  checks?: string;
}

function saverFor(folder: string | undefined): SaveDocument | undefined {
  return folder === undefined ? undefined : (document) => writeDocument(folder, document);
}

/** The other providers' work stands, so the result is printed along with the refusal's code. */
function report(out: Output, result: { troubles: Trouble[] }, describe: () => string[]): Promise<void> {
  if (result.troubles.length === 0) return out.result(result, describe);
  out.exitCode = 1;
  const message =
    'The run failed for some providers, and was done for the others. Run it again once the cause is fixed.';
  return out.result({ code: 'INCOMPLETE', message, ...result }, () => [...describe(), message]);
}

export const weeklyRunCommands: CommandGroup = (cli) => {
  cli.program
    .command('cycle')
    .description('run the week: finalize, register, post and remit')
    .addOption(outOption('where to write the registers, 835s and printable reports').makeOptionMandatory())
    .addOption(boardOption())
    .addHelpText('after', examples('cycle --out out', 'cycle --out out --board 25B'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, out: folder }: Options) => {
        const result = await get(WeeklyRunService).cycle(actor, {
          board,
          save: saverFor(folder),
          progress: out.progress,
        });
        await report(out, result, () => [
          ...[...describeFinalized({ ...result.finalize, warnings: [] }), ''],
          ...[...describeRegisters({ ...result.register, warnings: result.warnings }), ''],
          ...[...describePostedPayments(result.post), '', ...describeRemitted(result.remit)],
        ]);
      }),
    );

  const ap = apGroup(cli);
  ap.command('finalize')
    .description('APUPD: finalize the claims and reversals that have waited long enough')
    .addOption(previewOption('show what would be finalized and what waits, but change nothing'))
    .addOption(boardOption())
    .addHelpText('after', examples('ap finalize --preview', 'ap finalize --board 25B'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, preview }: Options) => {
        const result = await get(FinalizationService).finalize(actor, { board, preview, progress: out.progress });
        await report(out, result, () => describeFinalized(result));
      }),
    );

  ap.command('register')
    .description('CKPRT: make one payment for each provider and board, and the register for the auditor')
    .addOption(outOption('write each register that has a payment to post, as CSV and as a printable page'))
    .addOption(boardOption())
    .addHelpText('after', examples('ap register --out out'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, out: folder }: Options) => {
        const result = await get(WeeklyRunService).register(actor, { board, save: saverFor(folder) });
        const hint =
          folder === undefined && result.registers.length > 0 ? ["Add --out DIR for the auditor's files."] : [];
        await out.result(result, () => [...describeRegisters(result), ...hint]);
      }),
    );

  ap.command('post')
    .description("CKPST: record each payment's check or EFT number and date")
    .option('--checks <file>', "the register with the auditor's numbers filled in, CSV or .xlsx: all rows or none")
    .addOption(boardOption())
    .addHelpText('after', examples('ap post', 'ap post --checks register-000001-25B-2026-11-09.csv'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, checks }: Options) => {
        const result = await get(CheckPostingService).post(actor, {
          board,
          checks: checks === undefined ? undefined : fileSource(checks),
        });
        const payments = [...result.posted, ...result.waiting];
        await out.result(result, () => [
          ...describePostedPayments(result),
          ...(payments.length > 0 ? table(payments, PAYMENT_COLUMNS) : []),
        ]);
      }),
    );

  cli.program
    .command('remit')
    .description('issue the 835s of posted payments, and write those not yet written with their printable reports')
    .addOption(outOption('where to write them').makeOptionMandatory())
    .addOption(boardOption())
    .addHelpText('after', examples('remit --out out', 'remittances copy 12 --out out'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, out: folder }: Options) => {
        const result = await get(WeeklyRunService).remit(actor, {
          board,
          save: saverFor(folder),
          progress: out.progress,
        });
        await report(out, result, () => describeRemitted(result));
      }),
    );
};
