import type { Written } from '#contracts';
import {
  type MemberFilter,
  Members,
  MemberSearch,
  type MemberSummary,
  type MemberView,
  type SpanView,
} from '#membership';
import { asCode, asDate, asId, asInteger } from '../../arguments';
import { type CommandGroup, type Context, examples } from '../../cli';
import { type Column, printable, table } from '../../table';

const PAGE_SIZE = 1000;

const fullName = (member: Pick<MemberSummary, 'lastName' | 'firstName' | 'middleName'>): string =>
  `${member.lastName}, ${member.firstName} ${member.middleName ?? ''}`.trim();

const SUMMARY: Column<MemberSummary>[] = [
  ['UCI', (member) => member.uci],
  ['Name', fullName],
  ['Born', (member) => member.birthDate],
  ['Sex', (member) => member.sex],
  ['Plan today', (member) => member.plan],
];

const SPAN: Column<SpanView>[] = [
  ['Span', (span) => span.id, 'right'],
  ['Plan', (span) => span.plan],
  ['From', (span) => span.from],
  ['To', (span) => span.to ?? 'open'],
  ['Medicaid id', (span) => span.medicaidId],
  ['Panel', (span) => span.panel],
  ['Sliding fee', (span) => `${span.slidingFeePercent}%`, 'right'],
  [
    'Status',
    (span) => (span.supersededAt ? `superseded ${span.supersededAt.slice(0, 10)} by ${span.supersededBy}` : 'in force'),
  ],
];

export const memberCommands: CommandGroup = (cli) => {
  const members = cli.group('members', 'find, enroll and cover members');

  members
    .command('list')
    .description('list members in order of name')
    .argument('[search]', 'a UCI, a Medicaid id, a birth date, or the start of a name')
    .option('--birth-date <date>', 'born on this day', asDate)
    .option('--plan <plan>', 'with a span in this plan', asCode)
    .addHelpText('after', examples('members list "sample, med"', 'members list --plan MHNON25STD'))
    .action(
      cli.withCore((context, search: string | undefined, filter: MemberFilter) =>
        context.out.list(everyPage(context, { ...filter, search }), SUMMARY, 'No member matches.'),
      ),
    );

  members
    .command('show')
    .description('show a member and the spans')
    .argument('<uci>', 'the member', asId)
    .option('--history', 'superseded spans too')
    .action(
      cli.withCore(async ({ get, actor, out }, uci: string, { history }: { history?: boolean }) => {
        const member = await get(Members).show(actor, uci, { history });
        await out.result(member, () => describeMember(member));
      }),
    );

  members
    .command('enroll')
    .description('enroll one member, unless it looks like a duplicate')
    .requiredOption('--last-name <name>')
    .requiredOption('--first-name <name>')
    .requiredOption('--birth-date <date>')
    .requiredOption('--sex <sex>', 'F, M or U')
    .option('--middle-name <name>')
    .option('--uci <uci>', 'assigned in sequence without one')
    .option('--not-duplicate', 'enroll despite a likely duplicate')
    .addHelpText(
      'after',
      examples('members enroll --last-name SAMPLE --first-name NEW --birth-date 1990-01-31 --sex F'),
    )
    .action(
      cli.withCore(async ({ get, actor, out }, { notDuplicate, ...person }: { notDuplicate?: boolean }) => {
        const member = await get(Members).enroll(actor, person, { notDuplicate });
        await out.result(member, () => [...describeMember(member), ...warningLines(member)]);
      }),
    );

  members
    .command('cover')
    .description(
      'add a span, which replaces what it overlaps; with the --from of a span in force, replace that one whole',
    )
    .argument('<uci>', 'the member', asId)
    .requiredOption('--plan <plan>')
    .requiredOption('--from <date>')
    .option('--to <date>', 'open-ended without one')
    .option('--medicaid-id <id>')
    .option('--panel <panel>')
    .option('--county <county>')
    .option('--rider <rider>')
    .option('--sliding-fee-percent <percent>')
    .addHelpText(
      'after',
      examples('members cover 4100007 --plan MHMCD25STD --from 2026-09-01 --medicaid-id 910000000007'),
    )
    .action(
      cli.withCore(async ({ get, actor, out }, uci: string, span: object) => {
        const spans = await get(Members).cover(actor, uci, span);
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
        const spans = await get(Members).withdrawSpan(actor, uci, id);
        await out.result(spans, () => [...describeSpans(spans.items), '', REPROCESS]);
      }),
    );
};

const REPROCESS = 'Claims already decided are unchanged. To see what this does to them: claimboard reprocess';

async function* everyPage({ get, actor }: Context, filter: MemberFilter): AsyncGenerator<MemberSummary[]> {
  let cursor: string | undefined;
  do {
    const page = await get(MemberSearch).find(actor, { ...filter, cursor, limit: PAGE_SIZE });
    yield page.items;
    cursor = page.next ?? undefined;
  } while (cursor !== undefined);
}

function describeMember(member: MemberView): string[] {
  const facts = [
    `born ${member.birthDate}`,
    member.sex,
    member.ssn && `SSN ${member.ssn}`,
    member.pseudo && 'pseudo member',
  ];
  const address = [member.address, member.city, member.state, member.zip].filter(Boolean).join(', ');
  const lines = [`Member ${member.uci}: ${fullName(member)}`, facts.filter(Boolean).join(', '), address];
  return [...lines.filter(Boolean).map(printable), '', ...describeSpans(member.spans)];
}

function describeSpans(spans: SpanView[]): string[] {
  return spans.length > 0 ? table(spans, SPAN) : ['No spans. Add one with: claimboard members cover'];
}

function warningLines({ warnings }: Written<object>): string[] {
  return warnings.map((warning) => `Warning: ${warning}`);
}
