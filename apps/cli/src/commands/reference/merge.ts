import type { Command } from 'commander';
import {
  type DroppedSpan,
  MemberMergeService,
  type MergedPerson,
  type MergedSpan,
  type MergeOptions,
  type MergeResult,
  type UnmergeResult,
} from '#membership';
import { asId } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { previewOption } from '../../options';
import { printable, table, type TextColumn } from '../../table';

const SPAN: TextColumn<MergedSpan>[] = [
  ['Plan', (span) => span.plan],
  ['From', (span) => span.from],
  ['To', (span) => span.to ?? 'open'],
  ['Medicaid id', (span) => span.medicaidId],
  ['Sliding fee', (span) => (span.slidingFeePercent ? `${span.slidingFeePercent}%` : 'By the scale'), 'right'],
];
const DROPPED: TextColumn<DroppedSpan>[] = [...SPAN, ['Plan that stands', (span) => span.standingPlan]];

export function addMergeCommands(cli: Parameters<CommandGroup>[0], members: Command): void {
  members
    .command('merge')
    .description('make one member of two UCIs; the dropped UCI still works, as an alias')
    .argument('<keep>', 'the member whose details and spans stand', asId)
    .argument('<drop>', 'the UCI that becomes an alias', asId)
    .addOption(previewOption())
    .option('--same-person', 'merge although they look like two people')
    .addHelpText('after', examples('members merge 4100001 4100020 --preview'))
    .action(
      cli.withCore(async ({ get, actor, out }, keep: string, drop: string, options: MergeOptions) => {
        const result = await get(MemberMergeService).merge(actor, keep, drop, options);
        await out.result(result, () => describeMerge(result));
      }),
    );

  members
    .command('unmerge')
    .description('undo a merge: the dropped UCI is a member again, with the spans that it had')
    .argument('<uci>', 'the UCI that was dropped', asId)
    .addOption(previewOption())
    .action(
      cli.withCore(async ({ get, actor, out }, uci: string, options: MergeOptions) => {
        const result = await get(MemberMergeService).unmerge(actor, uci, options);
        await out.result(result, () => describeUnmerge(result));
      }),
    );
}

function describeMerge(result: MergeResult): string[] {
  const { kept, dropped } = result;
  return [
    person('Kept', kept),
    person('Dropped', dropped),
    ...section(`Coverage that goes to member ${kept.uci}:`, result.movedSpans, SPAN),
    ...section(`Coverage that is dropped, since member ${kept.uci} has those days:`, result.droppedSpans, DROPPED),
    ...ending(result, [kept]),
  ];
}

function describeUnmerge(result: UnmergeResult): string[] {
  const { kept, restored } = result;
  return [
    person('Restored', restored),
    person('Parted from', kept),
    ...section(`Coverage that member ${restored.uci} has again:`, result.restoredSpans, SPAN),
    ...section(`Coverage that member ${kept.uci} loses:`, result.withdrawnSpans, SPAN),
    ...ending(result, [kept, restored]),
  ];
}

function person(role: string, { uci, lastName, firstName, birthDate }: MergedPerson): string {
  return printable(`${role}: member ${uci}, ${lastName}, ${firstName}, born ${birthDate}`);
}

function section<Row>(title: string, rows: Row[], columns: TextColumn<Row>[]): string[] {
  return rows.length > 0 ? ['', title, ...table(rows, columns)] : [];
}

function ending({ preview, warnings }: MergeResult | UnmergeResult, members: MergedPerson[]): string[] {
  const next = [
    'Claims already decided are unchanged. To see what this does to them:',
    ...members.map(({ uci }) => `  claimboard reprocess --uci ${uci}`),
  ];
  return [
    '',
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(preview ? ['This was a preview: nothing was changed.'] : next),
  ];
}
