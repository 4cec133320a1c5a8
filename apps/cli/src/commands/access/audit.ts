import { type AccessHolder, AccessReviewService, type AuditFilter, type AuditRecord, AuditService } from '#access';
import { asDate } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { boardOption } from '../../options';
import type { TextColumn } from '../../table';
import { localDay, GRANT_COLUMNS } from './grant';

const TRAIL_COLUMNS: TextColumn<AuditRecord>[] = [
  ['When', (entry) => `${localDay(entry.at)} ${entry.at.toLocaleTimeString('en-GB')}`],
  ['Who', (entry) => entry.actor],
  ['Action', (entry) => entry.action],
  ['Subject', (entry) => entry.subject],
  ['Board', (entry) => entry.board],
  ['Details', (entry) => entry.details && JSON.stringify(entry.details)],
];

const REVIEW_COLUMNS: TextColumn<AccessHolder>[] = [
  ['Kind', (holder) => (holder.tokenId === null ? 'user' : `token ${holder.tokenId}`)],
  ['Name', (holder) => holder.name],
  ...GRANT_COLUMNS,
  ['Status', (holder) => holder.status],
  ['Last used', (holder) => localDay(holder.lastUsedAt)],
  ['Findings', (holder) => holder.findings.join('; ')],
];

export const auditCommands: CommandGroup = (cli) => {
  const audit = cli.group('audit', 'who did what, and who may');

  audit
    .command('trail')
    .description('list the audit trail, oldest first')
    .option('--actor <name>', 'by one user or token')
    .option('--action <action>', 'such as claim.hold, or member for a whole area')
    .option('--subject <subject>', 'a claim number, a UCI or the like')
    .addOption(boardOption())
    .option('--from <date>', 'from this day', asDate)
    .option('--to <date>', 'through this day', asDate)
    .addHelpText('after', examples('audit trail --action member --subject 4100001'))
    .action(
      cli.withCore(({ get, actor, out }, filter: AuditFilter) =>
        out.list(get(AuditService).stream(actor, filter), TRAIL_COLUMNS, 'No entry matches.'),
      ),
    );

  audit
    .command('access')
    .description('the access review: everyone who has access, with joined duties and unused accounts marked')
    .action(
      cli.withCore(async ({ get, actor, out }) =>
        out.list([await get(AccessReviewService).holders(actor)], REVIEW_COLUMNS, 'There are no users or tokens.'),
      ),
    );
};
