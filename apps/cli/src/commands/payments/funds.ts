import {
  AllocationService,
  type AllocationUseView,
  type FundMoveFilter,
  FundMoveService,
  type FundMoveView,
  type Optimization,
} from '#claims';
import { everyPage } from '#database';
import { asCode, asInteger } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { boardOption } from '../../options';
import { table, type TextColumn } from '../../table';

const MOVE_COLUMNS: TextColumn<FundMoveView>[] = [
  ['Board', (each) => each.board],
  ['Contract', (each) => each.contract],
  ['From', (each) => each.fromFund ?? 'no fund'],
  ['To', (each) => each.toFund ?? 'no fund'],
  ['Claims', (each) => each.claims, 'right'],
  ['Amount', (each) => each.amount, 'right'],
];

const ALLOCATION_COLUMNS: TextColumn<AllocationUseView>[] = [
  ['Id', (each) => each.id, 'right'],
  ['Contract', (each) => each.contract],
  ['Fund', (each) => each.fund],
  ['Procedure', (each) => each.procedure],
  ['From', (each) => each.from],
  ['To', (each) => each.to],
  ['Priority', (each) => each.priority, 'right'],
  ['Amount', (each) => each.amount, 'right'],
  ['Paid', (each) => each.paid, 'right'],
  ['Pending', (each) => each.pending, 'right'],
  ['Left', (each) => each.left, 'right'],
];

function describeOptimization({ applied, moves, amount }: Optimization): string[] {
  if (moves.length === 0) return ['Nothing to move: no claim could draw on an allocation that comes earlier.'];
  const next = applied ? 'Run "reprocess" if claims wait for the room that this freed.' : 'Add --apply to book it.';
  return [
    `${applied ? 'Moved' : 'Would move'} ${amount}. No provider's payment changes.`,
    ...table(moves, MOVE_COLUMNS),
    next,
  ];
}

export const fundCommands: CommandGroup = (cli) => {
  const funds = cli.group('funds', "contracts' allocations, and moves between funds");
  const ofContract = (name: string) =>
    funds.command(name).option('--contract <contract>', 'only this contract', asCode);

  ofContract('allocations')
    .description('list allocations, with what is paid, pending and left')
    .action(
      cli.withCore(({ get, actor, out }, { contract }: FundMoveFilter) =>
        out.list(
          everyPage((page) => get(AllocationService).list(actor, { contract, ...page })),
          ALLOCATION_COLUMNS,
          'No allocations match. A contract with none has no ceiling.',
        ),
      ),
    );

  funds
    .command('withdraw')
    .description('take an allocation that was entered by mistake out of force')
    .argument('<allocation>', 'its id, which "funds allocations" shows', asInteger)
    .action(
      cli.withCore(async ({ get, actor, out }, id: number) => {
        const { items } = await get(AllocationService).withdraw(actor, id);
        const rest = items.length > 0 ? table(items, ALLOCATION_COLUMNS) : ['Its contract now has no ceiling.'];
        await out.result(items, () => [`Allocation ${id} is withdrawn.`, ...rest]);
      }),
    );

  ofContract('optimize')
    .description('preview moving draws to allocations that come first and have room')
    .addOption(boardOption())
    .option('--apply', 'book the moves')
    .addHelpText('after', examples('funds optimize --contract NON-25B-10045 --apply'))
    .action(
      cli.withCore(async ({ get, actor, out }, request: FundMoveFilter & { apply?: boolean }) => {
        const optimization = await get(FundMoveService).optimize(actor, request);
        await out.result(optimization, () => describeOptimization(optimization));
      }),
    );

  ofContract('moves')
    .description('list what has moved between funds since it was finalized, newest first')
    .addOption(boardOption())
    .action(
      cli.withCore(({ get, actor, out }, { board, contract }: FundMoveFilter) =>
        out.list(
          everyPage((page) => get(FundMoveService).list(actor, { board, contract, ...page })),
          [['Posted', (each) => each.postedDate], ...MOVE_COLUMNS, ['By', (each) => each.postedBy]],
          'No moves match.',
        ),
      ),
    );
};
