import { Argument } from 'commander';
import type { ClaimFilter } from '#claims';
import { MismatchService, type Worklist, type WorklistItem, WorklistService } from '#corrections';
import { everyPage } from '#database';
import { WORKLISTS } from '#rules';
import { type CommandGroup, examples } from '../../cli';
import type { TextColumn } from '../../table';
import { CLAIM_COLUMNS, claimsGroup, withClaimFilters } from '../claims/claim-options';

const WAITING_COLUMNS: TextColumn<WorklistItem>[] = [
  ['Held since', (item) => item.heldSince],
  ['Notice', (item) => item.noticeSentOn],
];

export const listCommands: CommandGroup = (cli) => {
  withClaimFilters(claimsGroup(cli).command('worklist'))
    .description(
      'list holds that need a notice, notices that are overdue, long holds, freed duplicates or changed conflicts',
    )
    .addArgument(new Argument('<name>', 'the worklist').choices(WORKLISTS))
    .addHelpText(
      'after',
      examples(
        'claims worklist noticeOverdue --board 25B',
        'claims worklist freedDuplicates',
        'claims worklist conflicts',
      ),
    )
    .action(
      cli.withCore(({ get, actor, out }, name: Worklist, filter: ClaimFilter) =>
        out.list(
          everyPage((page) => get(WorklistService).page(actor, name, { ...filter, ...page })),
          name === 'freedDuplicates' || name === 'conflicts' ? CLAIM_COLUMNS : [...CLAIM_COLUMNS, ...WAITING_COLUMNS],
          'The worklist is empty.',
        ),
      ),
    );

  withClaimFilters(claimsGroup(cli).command('mismatches'))
    .description('list claims whose plan, company or security code disagree with eligibility')
    .addHelpText('after', examples('claims mismatches --board 25B'))
    .action(
      cli.withCore(({ get, actor, out }, filter: ClaimFilter) =>
        out.list(
          everyPage((page) => get(MismatchService).page(actor, { ...filter, ...page })),
          [
            ['Claim', (claim) => claim.claimNumber],
            ['UCI', (claim) => claim.uci],
            ['Date', (claim) => claim.serviceDate],
            ['EPLAN', (claim) => claim.eligibilityPlan],
            ['CPLAN', (claim) => claim.plan],
            ['Company', (claim) => claim.company],
            ['Code', (claim) => claim.securityCode],
            ['Kind', (claim) => claim.kind],
            ['Remedy', (claim) => claim.message],
          ],
          'No claims mismatch.',
        ),
      ),
    );
};
