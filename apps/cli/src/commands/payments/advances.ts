import { everyPage } from '#database';
import { type AdvanceRequest, AdvanceService, type AdvanceView } from '#payables';
import { asCode, asInteger, asMoney, asText } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { boardOption, providerOption } from '../../options';
import { apGroup, whyOption } from './group';

const STATUSES: Record<AdvanceView['status'], string> = {
  due: 'on the next register',
  outstanding: 'being earned',
  earned: 'earned',
  dueBack: 'to be taken back',
  cancelled: 'cancelled',
};

function describeCancelled({ id, upi, outstanding, status }: AdvanceView): string {
  if (status === 'cancelled') return `Advance ${id} is cancelled, and no register will pay it.`;
  return `Advance ${id} is cancelled. The next register takes ${outstanding} back from provider ${upi}, or "ap refund" posts its check.`;
}

export const advanceCommands: CommandGroup = (cli) => {
  const ap = apGroup(cli);

  ap.command('advance')
    .description("pay ahead on the next register; the contract's later claims earn it down")
    .requiredOption('--contract <contract>', 'the contract whose claims will earn it', asCode)
    .requiredOption('--amount <dollars>', 'how much to pay ahead', asMoney)
    .requiredOption('--reference <text>', 'shown on the 835; the same one is never posted twice on a contract', asText)
    .addOption(boardOption('the board that pays, for a statewide contract'))
    .option('--note <text>', 'kept with it, and not sent to the provider')
    .addHelpText('after', examples('ap advance --contract NON-25B-10045 --amount 2000.00 --reference OCT-2026'))
    .action(
      cli.withCore(async ({ get, actor, out }, request: AdvanceRequest) => {
        const advance = await get(AdvanceService).post(actor, request);
        const { id, board, upi, amount } = advance;
        await out.result(
          advance,
          () => `Advance ${id}: board ${board}'s next register pays provider ${upi} ${amount}.`,
        );
      }),
    );

  ap.command('cancel-advance')
    .description('drop a mistaken advance, or take back what is not earned of one that was paid')
    .argument('<advance>', 'its id, which "ap advances" shows', asInteger)
    .addOption(whyOption())
    .addHelpText('after', examples('ap cancel-advance 3 --note "Keyed for the wrong contract"'))
    .action(
      cli.withCore(async ({ get, actor, out }, id: number, { note }: { note: string }) => {
        const advance = await get(AdvanceService).cancel(actor, id, note);
        await out.result(advance, () => describeCancelled(advance));
      }),
    );

  ap.command('advances')
    .description('list advances and what is earned of them, newest first')
    .addOption(boardOption())
    .addOption(providerOption())
    .option('--contract <contract>', 'only this contract', asCode)
    .action(
      cli.withCore(
        ({ get, actor, out }, { board, upi, contract }: { board?: string; upi?: string; contract?: string }) =>
          out.list(
            everyPage((page) => get(AdvanceService).list(actor, { board, upi, contract, ...page })),
            [
              ['Id', (each) => each.id, 'right'],
              ['Posted', (each) => each.postedDate],
              ['Board', (each) => each.board],
              ['Provider', (each) => each.upi],
              ['Contract', (each) => each.contract],
              ['Reference', (each) => each.reference],
              ['Amount', (each) => each.amount, 'right'],
              ['Earned', (each) => each.earned, 'right'],
              ['Outstanding', (each) => each.outstanding, 'right'],
              ['Status', (each) => STATUSES[each.status]],
            ],
            'No advances match.',
          ),
      ),
    );
};
