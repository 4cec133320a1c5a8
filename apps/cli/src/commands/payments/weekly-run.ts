import { mkdir } from 'node:fs/promises';
import { Option } from 'commander';
import { Refusal } from '#kernel';
import { CheckPoster, Finalizer, type Trouble } from '#payables';
import { type SaveDocument, WeeklyRun } from '#remittance';
import { fileSource } from '#tabular';
import { asCode } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { writeDocument } from '../../out-folder';
import type { Output } from '../../output';
import { table } from '../../table';
import { describeFinalized, describePosted, describeRegisters, describeRemitted, PAYMENT_COLUMNS } from './describe';

interface Options {
  board?: string;
  out?: string;
  preview?: boolean;
  checks?: string;
}

export const AP = ['ap', 'the weekly run step by step, and its payments and balances'] as const;

export const boardOption = (): Option => new Option('--board <board>', 'only this board').argParser(asCode);

/** A folder that cannot be made is refused before any work is done. */
async function saverFor(folder: string | undefined): Promise<SaveDocument | undefined> {
  if (folder === undefined) return undefined;
  await mkdir(folder, { recursive: true }).catch((error: Error) => {
    throw new Refusal('BAD_FOLDER', `Files cannot be written to ${folder}: ${error.message}`, 'invalid');
  });
  return (document) => writeDocument(folder, document);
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
    .requiredOption('--out <folder>', 'where to write the registers, 835s and printable reports')
    .addOption(boardOption())
    .addHelpText('after', examples('cycle --out out', 'cycle --out out --board 25B'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, out: folder }: Options) => {
        const result = await get(WeeklyRun).cycle(actor, {
          board,
          save: await saverFor(folder),
          progress: out.progress,
        });
        await report(out, result, () => [
          ...[...describeFinalized(result.finalize), '', ...describeRegisters(result.register), ''],
          ...[...describePosted(result.post), '', ...describeRemitted(result.remit)],
        ]);
      }),
    );

  const ap = cli.group(...AP);
  ap.command('finalize')
    .description('APUPD: finalize the claims and reversals that have waited long enough')
    .option('--preview', 'show what would be finalized and what waits, but change nothing')
    .addOption(boardOption())
    .addHelpText('after', examples('ap finalize --preview', 'ap finalize --board 25B'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, preview }: Options) => {
        const result = await get(Finalizer).finalize(actor, { board, preview, progress: out.progress });
        await report(out, result, () => describeFinalized(result));
      }),
    );

  ap.command('register')
    .description('CKPRT: make one payment for each provider and board, and the register for the auditor')
    .option('--out <folder>', 'write each register that has a payment to post, as CSV and as a printable page')
    .addOption(boardOption())
    .addHelpText('after', examples('ap register --out out'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, out: folder }: Options) => {
        const result = await get(WeeklyRun).register(actor, { board, save: await saverFor(folder) });
        const hint =
          folder === undefined && result.registers.length > 0 ? ["Add --out FOLDER for the auditor's files."] : [];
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
        const result = await get(CheckPoster).post(actor, {
          board,
          checks: checks === undefined ? undefined : fileSource(checks),
        });
        const payments = [...result.posted, ...result.waiting];
        await out.result(result, () => [
          ...describePosted(result),
          ...(payments.length > 0 ? table(payments, PAYMENT_COLUMNS) : []),
        ]);
      }),
    );

  cli.program
    .command('remit')
    .description('issue the 835s of posted payments, and write those not yet written with their printable reports')
    .requiredOption('--out <folder>', 'where to write them')
    .addOption(boardOption())
    .addHelpText('after', examples('remit --out out', 'remittances copy 12 --out out'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, out: folder }: Options) => {
        const result = await get(WeeklyRun).remit(actor, {
          board,
          save: await saverFor(folder),
          progress: out.progress,
        });
        await report(out, result, () => describeRemitted(result));
      }),
    );
};
