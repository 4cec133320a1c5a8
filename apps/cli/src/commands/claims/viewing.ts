import { type ClaimFilter, ClaimQueryService } from '#claims';
import { asCode } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { CLAIM_COLUMNS, claimsGroup, withClaimFilters } from './claim-options';
import { describeClaim } from './describe-claim';

export const viewingCommands: CommandGroup = (cli) => {
  withClaimFilters(claimsGroup(cli).command('list'))
    .description('list claims and reversals, in the order of receipt')
    .addHelpText('after', examples('claims list --held', 'claims list --provider 10045 --status denied --json'))
    .action(
      cli.withCore(({ get, actor, out }, filter: ClaimFilter) =>
        out.list(get(ClaimQueryService).stream(actor, filter), CLAIM_COLUMNS, 'No claims match.'),
      ),
    );

  claimsGroup(cli)
    .command('show')
    .description('explain one claim, with its family and history')
    .argument('<number>', 'the claim number', asCode)
    .addHelpText('after', examples('claims show 10000000010'))
    .action(
      cli.withCore(async ({ get, actor, out }, number: string) => {
        const claim = await get(ClaimQueryService).show(actor, number);
        await out.result(claim, () => describeClaim(claim));
      }),
    );
};
