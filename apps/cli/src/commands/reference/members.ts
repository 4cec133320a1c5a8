import type { Written } from '#reference';
import { everyPage } from '#database';
import {
  type MemberFilter,
  MemberService,
  MemberSearchService,
  type MemberSummary,
  type MemberView,
  type SpanView,
} from '#membership';
import { asCode, asDate, asId, asInteger } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { type TextColumn, printable, table } from '../../table';
import { addMergeCommands } from './merge';

const fullName = (member: Pick<MemberSummary, 'lastName' | 'firstName' | 'middleName'>): string =>
  `${member.lastName}, ${member.firstName} ${member.middleName ?? ''}`.trim();

const SUMMARY: TextColumn<MemberSummary>[] = [
  ['UCI', (member) => member.uci],
  ['Name', fullName],
  ['Born', (member) => member.birthDate],
  ['Sex', (member) => member.sex],
  ['Plan today', (member) => member.plan],
];

const SPAN: TextColumn<SpanView>[] = [
  ['Span', (span) => span.id, 'right'],
  ['Plan', (span) => span.plan],
  ['From', (span) => span.from],
  ['To', (span) => span.to ?? 'open'],
  ['Medicaid id', (span) => span.medicaidId],
  ['Panel', (span) => span.panel],
  ['Sliding fee', (span) => (span.slidingFeePercent ? `${span.slidingFeePercent}%` : 'By the scale'), 'right'],
  ['Income', (span) => span.income && `${span.income} for ${span.household}`, 'right'],
  ['Monthly cap', (span) => span.monthlyCap, 'right'],
  [
    'Status',
    (span) => (span.supersededAt ? `superseded ${span.supersededAt.slice(0, 10)} by ${span.supersededBy}` : 'in force'),
  ],
];

export const memberCommands: CommandGroup = (cli) => {
  const members = cli.group('members', 'find, enroll, cover and merge members');

  members
    .command('list')
    .description('list members in order of name')
    .argument('[search]', 'a UCI, a Medicaid id, a birth date, or the start of a name')
    .option('--birth-date <date>', 'born on this day', asDate)
    .option('--plan <plan>', 'with a span in this plan', asCode)
    .addHelpText('after', examples('members list "sample, med"', 'members list --plan MHNON25STD'))
    .action(
      cli.withCore(({ get, actor, out }, search: string | undefined, filter: MemberFilter) => {
        const pages = everyPage((page) => get(MemberSearchService).find(actor, { ...filter, search, ...page }));
        return out.list(pages, SUMMARY, 'No member matches.');
      }),
    );

  members
    .command('show')
    .description('show a member and the spans')
    .argument('<uci>', 'the member', asId)
    .option('--history', 'superseded spans too')
    .action(
      cli.withCore(async ({ get, actor, out }, uci: string, { history }: { history?: boolean }) => {
        const member = await get(MemberService).show(actor, uci, { history });
        await out.result(member, () => describeMember(member));
      }),
    );

  members
    .command('enroll')
    .description('enroll one member, unless it looks like a duplicate')
    .requiredOption('--last-name <name>', 'the last name')
    .requiredOption('--first-name <name>', 'the first name')
    .requiredOption('--birth-date <date>', 'the day of birth')
    .requiredOption('--sex <sex>', 'F, M or U')
    .option('--middle-name <name>', 'the middle name')
    .option('--uci <uci>', 'assigned in sequence without one')
    .option('--not-duplicate', 'enroll despite a likely duplicate')
    .addHelpText(
      'after',
      examples('members enroll --last-name SAMPLE --first-name NEW --birth-date 1990-01-31 --sex F'),
    )
    .action(
      cli.withCore(async ({ get, actor, out }, { notDuplicate, ...person }: { notDuplicate?: boolean }) => {
        const member = await get(MemberService).enroll(actor, person, { notDuplicate });
        await out.result(member, () => [...describeMember(member), ...warningLines(member)]);
      }),
    );

  members
    .command('cover')
    .description(
      'add a span, which replaces what it overlaps; with the --from of a span in force, replace that one whole',
    )
    .argument('<uci>', 'the member', asId)
    .requiredOption('--plan <plan>', 'the plan')
    .requiredOption('--from <date>', 'the first day')
    .option('--to <date>', 'open-ended without one')
    .option('--medicaid-id <id>', 'the id that the state gave')
    .option('--panel <panel>', 'picks a contract made for that panel')
    .option('--county <county>', 'kept with the span')
    .option('--rider <rider>', 'kept with the span')
    .option('--sliding-fee-percent <percent>', 'the share that the member pays, such as 25')
    .option('--income <dollars>', "the household's, which finds that share on the board's fee scale")
    .option('--household <people>', 'how many people are in it')
    .option('--monthly-cap <dollars>', 'the most that the member owes in a calendar month')
    .addHelpText(
      'after',
      examples('members cover 4100007 --plan MHMCD25STD --from 2026-09-01 --medicaid-id 910000000007'),
    )
    .action(
      cli.withCore(async ({ get, actor, out }, uci: string, span: object) => {
        const spans = await get(MemberService).cover(actor, uci, span);
        await out.result(spans, () => [...describeSpans(spans.items), ...warningLines(spans), '', REPROCESS]);
      }),
    );

  members
    .command('withdraw')
    .description('withdraw a span that was entered by mistake; it stays in history')
    .argument('<uci>', 'the member', asId)
    .argument('<span>', 'its number, from members show', asInteger)
    .action(
      cli.withCore(async ({ get, actor, out }, uci: string, id: number) => {
        const spans = await get(MemberService).withdrawSpan(actor, uci, id);
        await out.result(spans, () => [...describeSpans(spans.items), '', LEFT_UNCOVERED, REPROCESS]);
      }),
    );

  addMergeCommands(cli, members);
};

const LEFT_UNCOVERED = 'No span now covers its days. If it had replaced another, cover them again.';
const REPROCESS = 'Claims already decided are unchanged. To see what this does to them: claimboard reprocess';

function describeMember(member: MemberView): string[] {
  const facts = [
    `born ${member.birthDate}`,
    member.sex,
    member.ssn && `SSN ${member.ssn}`,
    member.pseudo && 'pseudo member',
  ];
  const address = [member.address, member.city, member.state, member.zip].filter(Boolean).join(', ');
  const lines = [`Member ${member.uci}: ${fullName(member)}`, facts.filter(Boolean).join(', '), address];
  if (member.aliases.length > 0) lines.push(`Merged UCIs: ${member.aliases.join(', ')}`);
  return [...lines.filter(Boolean).map(printable), '', ...describeSpans(member.spans)];
}

function describeSpans(spans: SpanView[]): string[] {
  return spans.length > 0 ? table(spans, SPAN) : ['No spans. Add one with: claimboard members cover'];
}

function warningLines({ warnings }: Written<object>): string[] {
  return warnings.map((warning) => `Warning: ${warning}`);
}
