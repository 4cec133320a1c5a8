import { basename } from 'node:path';
import { everyPage } from '#database';
import type { Document } from '#kernel';
import {
  StateRemittanceService,
  ExtractionService,
  StateExtractService,
  SampleRemittanceService,
  ItemResolutionService,
  StateItemService,
  StateReleaseService,
  WaitingClaimsService,
} from '#medicaid';
import { openFileSource } from '#bytes';
import { asCodes, asInteger } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { boardOption, outOption, previewOption } from '../../options';
import { saveCopies, writeDocument } from '../../out-folder';
import {
  describeExtracted,
  describeGivenUp,
  describePostedAnswer,
  ERROR_COLUMNS,
  EXTRACT_COLUMNS,
  ITEM_COLUMNS,
  MEDICAID,
} from './describe';

interface Options {
  board?: string;
  out: string;
  note: string;
  book?: boolean;
  sendVoid?: boolean;
  preview?: boolean;
  resolved?: boolean;
  reject?: string[];
  pend?: string[];
}

export const doubleLoopCommands: CommandGroup = (cli) => {
  const medicaid = cli.group(...MEDICAID);

  medicaid
    .command('extract')
    .description('OHEXT: write the paid Medicaid claims that the state does not have, the voids and the error report')
    .addOption(outOption('where to write the 837s').makeOptionMandatory())
    .addOption(boardOption())
    .addHelpText('after', examples('medicaid extract --out out'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board, out: folder }: Options) => {
        const save = (document: Document) => writeDocument(folder, document);
        const result = await get(ExtractionService).extract(actor, { board, save, progress: out.progress });
        await out.result(result, () => describeExtracted(result));
      }),
    );

  medicaid
    .command('post <file>')
    .description("post the state's 835: record what it paid, and reverse what it rejected")
    .addOption(previewOption())
    .addHelpText('after', examples('medicaid post answer.835 --preview', 'medicaid post answer.835'))
    .action(
      cli.withCore(async ({ get, actor, out }, file: string, { preview }: Options) => {
        const source = await openFileSource(file);
        const result = await get(StateRemittanceService).post(actor, basename(file), source, {
          preview,
          progress: out.progress,
        });
        await out.result(result, () => describePostedAnswer(result));
      }),
    );

  medicaid
    .command('errors')
    .description('list the claims that cannot go to the state, and why')
    .addOption(boardOption())
    .action(
      cli.withCore(({ get, actor, out }, { board }: Options) =>
        out.list(get(WaitingClaimsService).errors(actor, { board }), ERROR_COLUMNS, 'No claim stays back.'),
      ),
    );

  medicaid
    .command('extracts')
    .description('list the extracts, newest first')
    .addOption(boardOption())
    .action(
      cli.withCore(({ get, actor, out }, { board }: Options) => {
        const extracts = everyPage((page) => get(StateExtractService).list(actor, { board, ...page }));
        return out.list(extracts, EXTRACT_COLUMNS, 'No extract has been made.');
      }),
    );

  medicaid
    .command('copy')
    .description('write an extract again, byte for byte')
    .argument('<extract>', 'its number', asInteger)
    .addOption(outOption().makeOptionMandatory())
    .action(
      cli.withCore(async ({ get, actor, out }, id: number, { out: folder }: Options) => {
        await saveCopies(out, folder, [await get(StateExtractService).file(actor, id)]);
      }),
    );

  medicaid
    .command('not-received')
    .description('record that the state refused an extract, so that its claims go again')
    .argument('<extract>', 'its number', asInteger)
    .option('--note <text>', 'what the state said')
    .addHelpText('after', examples('medicaid not-received 12 --note "Rejected by the 999"'))
    .action(
      cli.withCore(async ({ get, actor, out }, id: number, { note }: Options) => {
        const result = await get(StateReleaseService).markNotReceived(actor, id, note);
        await out.result(result, () => `Claims of extract ${id} that go in the next extract: ${result.released}.`);
      }),
    );

  medicaid
    .command('give-up')
    .description('free a claim or void that the state has not answered, so that it can change or go again')
    .argument('<number>', "the claim's number")
    .requiredOption('--note <text>', 'why the state will not answer')
    .addHelpText('after', examples('medicaid give-up 10000000010 --note "The state has no record of it"'))
    .action(
      cli.withCore(async ({ get, actor, out }, number: string, { note }: Options) => {
        const result = await get(StateReleaseService).giveUp(actor, number, note);
        await out.result(result, () => describeGivenUp(result));
      }),
    );

  medicaid
    .command('items')
    .description("list what needs a person in the state's answers")
    .option('--resolved', 'list those that were dealt with')
    .addOption(boardOption())
    .action(
      cli.withCore(({ get, actor, out }, { board, resolved }: Options) => {
        const items = everyPage((page) => get(StateItemService).list(actor, { board, resolved, ...page }));
        return out.list(items, ITEM_COLUMNS, 'There are none.');
      }),
    );

  medicaid
    .command('resolve')
    .description('take an item off that list')
    .argument('<item>', 'its number', asInteger)
    .requiredOption('--note <text>', 'what was done about it')
    .option('--book', "count a take-back or a further payment toward the claim's FFP")
    .option('--send-void', 'send the void that was rejected, or is owed, in the next extract')
    .action(
      cli.withCore(async ({ get, actor, out }, id: number, { note, book, sendVoid }: Options) => {
        await out.result(
          await get(ItemResolutionService).resolve(actor, id, note, { book, sendVoid }),
          () => `Item ${id} is resolved.`,
        );
      }),
    );

  medicaid
    .command('sample-answer')
    .description('write the 835 that the state might send for an extract, to try the loop')
    .argument('<extract>', 'its number', asInteger)
    .addOption(outOption().makeOptionMandatory())
    .option('--reject <claims>', 'claim numbers to reject; the rest are paid', asCodes)
    .option('--pend <claims>', 'claim numbers to leave pended', asCodes)
    .addHelpText('after', examples('medicaid sample-answer 1 --reject 10000000010 --out out'))
    .action(
      cli.withCore(async ({ get, actor, out }, id: number, { out: folder, reject, pend }: Options) => {
        await saveCopies(out, folder, [await get(SampleRemittanceService).answer(actor, id, { reject, pend })]);
      }),
    );
};
