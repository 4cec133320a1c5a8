import type { Command } from 'commander';
import { everyPage } from '#database';
import type { Cents } from '#kernel';
import { BalanceService, type BalanceView, SettlementService, type SettlementView } from '#payables';
import { asInteger, asMoney } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { boardOption, providerOption } from '../../options';
import { apGroup, whyOption } from './group';

interface Filter {
  board?: string;
  upi?: string;
}

interface Settling extends Required<Filter> {
  amount: Cents;
  note?: string;
}

function settling(command: Command): Command {
  return command
    .addOption(boardOption('the board that is owed').makeOptionMandatory())
    .addOption(providerOption('the provider that owes').makeOptionMandatory())
    .requiredOption('--amount <dollars>', 'at most what is owed', asMoney)
    .option('--note <text>', 'kept with it, and not sent to the provider');
}

function describeBalance({ board, upi, owed, credit }: BalanceView): string {
  const ahead = credit === '0.00' ? '' : `, and has ${credit} to its credit for reversals that are not run yet`;
  return `Provider ${upi} now owes board ${board} ${owed}${ahead}. Its 835 will show this.`;
}

function kindOf({ kind, undoes }: SettlementView): string {
  return undoes === null ? { refund: 'refund', writeOff: 'write-off' }[kind] : `undoes ${undoes}`;
}

export const balanceCommands: CommandGroup = (cli) => {
  const ap = apGroup(cli);
  const listing = (name: string) => ap.command(name).addOption(boardOption()).addOption(providerOption());

  listing('balances')
    .description('list what providers owe after a short week')
    .action(
      cli.withCore(({ get, actor, out }, { board, upi }: Filter) =>
        out.list(
          everyPage((page) => get(BalanceService).list(actor, { board, upi, ...page })),
          [
            ['Board', (each) => each.board],
            ['Provider', (each) => each.upi],
            ['Since', (each) => each.since],
            ['Reference', (each) => each.reference],
            ['Forwarded', (each) => each.forwarded, 'right'],
            ['Settled', (each) => each.settled, 'right'],
            ['Owed', (each) => each.owed, 'right'],
            ['Credit', (each) => each.credit, 'right'],
          ],
          'No provider owes a balance.',
        ),
      ),
    );

  settling(ap.command('refund'))
    .description("post a provider's refund check against its balance, or against reversals that are not run yet")
    .requiredOption('--check-number <number>', "the number of the provider's check")
    .addHelpText('after', examples('ap refund --board 25B --provider 10045 --amount 100.00 --check-number 5521'))
    .action(
      cli.withCore(async ({ get, actor, out }, { checkNumber, ...request }: Settling & { checkNumber: string }) => {
        const balance = await get(SettlementService).refund(actor, { ...request, reference: checkNumber });
        await out.result(balance, () => describeBalance(balance));
      }),
    );

  settling(ap.command('write-off'))
    .description("write off some or all of a provider's balance")
    .option('--reference <text>', "such as a resolution's number; the same one is never posted twice")
    .addHelpText('after', examples('ap write-off --board 25B --provider 10045 --amount 14.62 --reference R-2026-41'))
    .action(
      cli.withCore(async ({ get, actor, out }, request: Settling & { reference?: string }) => {
        const balance = await get(SettlementService).writeOff(actor, request);
        await out.result(balance, () => describeBalance(balance));
      }),
    );

  ap.command('undo')
    .description('take off a refund that bounced, or a write-off')
    .argument('<settlement>', 'its id, which "ap settlements" shows', asInteger)
    .addOption(whyOption())
    .addHelpText('after', examples('ap undo 3 --note "Returned by the bank"'))
    .action(
      cli.withCore(async ({ get, actor, out }, settlement: number, { note }: { note: string }) => {
        const balance = await get(SettlementService).undo(actor, settlement, note);
        await out.result(balance, () => describeBalance(balance));
      }),
    );

  listing('settlements')
    .description('list refund checks and write-offs, newest first')
    .action(
      cli.withCore(({ get, actor, out }, { board, upi }: Filter) =>
        out.list(
          everyPage((page) => get(SettlementService).list(actor, { board, upi, ...page })),
          [
            ['Id', (each) => each.id, 'right'],
            ['Posted', (each) => each.postedDate],
            ['Board', (each) => each.board],
            ['Provider', (each) => each.upi],
            ['Kind', kindOf],
            ['Amount', (each) => each.amount, 'right'],
            ['Reference', (each) => each.reference],
            ['By', (each) => each.postedBy],
            ['Note', (each) => each.note],
          ],
          'No refunds or write-offs match.',
        ),
      ),
    );
};
