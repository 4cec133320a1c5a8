import { type Command } from 'commander';
import {
  AUTHORIZATION_STATUSES,
  type AuthorizationFilter,
  AuthorizationQueryService,
  AuthorizationService,
  type Decision,
  DENIAL_REASONS,
  type NewAuthorization,
  ReviewResponseService,
} from '#authorizations';
import { everyPage } from '#database';
import { asCode, asDate, asId, asUnits } from '../../arguments';
import { type Cli, type CommandGroup, type Context, examples } from '../../cli';
import { boardOption, choiceOption, outOption, providerOption } from '../../options';
import { writeDocument } from '../../out-folder';
import { AUTHORIZATION_COLUMNS, describeAuthorization } from './describe';

type WithFolder<Options> = Options & { out?: string };

const NOTE = ['--note <text>', 'a note that the provider sees'] as const;
const RESPONSE = 'write its 278 response there';

function subcommand(cli: Cli, name: string, description: string): Command {
  return cli
    .group('authorizations', 'prior authorizations and their 278 responses')
    .command(name)
    .description(description);
}

async function show({ get, actor, out }: Context, number: string, folder: string | undefined): Promise<void> {
  const shown = await get(AuthorizationQueryService).show(actor, number);
  const written = folder ? [await writeDocument(folder, await get(ReviewResponseService).latest(actor, number))] : [];
  await out.result({ ...shown, written }, () => [
    ...describeAuthorization(shown),
    ...written.map((path) => `Wrote ${path}`),
  ]);
}

export const authorizationViewingCommands: CommandGroup = (cli) => {
  subcommand(cli, 'list', 'list authorizations, with the units used and left')
    .addOption(choiceOption('--status <status>', 'only those with this status', AUTHORIZATION_STATUSES))
    .addOption(boardOption())
    .addOption(providerOption())
    .option('--uci <uci>', 'only this member', asId)
    .option('--procedure <code>', 'only this procedure', asCode)
    .option('--changed-since <date>', 'only those made or decided on or after this day', asDate)
    .addHelpText('after', examples('authorizations list --status pending'))
    .action(
      cli.withCore(({ get, actor, out }, filter: AuthorizationFilter) => {
        const pages = everyPage((page) => get(AuthorizationQueryService).page(actor, { ...filter, ...page }));
        return out.list(pages, AUTHORIZATION_COLUMNS, 'No authorizations match.');
      }),
    );

  subcommand(cli, 'show', 'show an authorization with its claims and history')
    .argument('<number>', 'the authorization number', asCode)
    .addOption(outOption(RESPONSE))
    .addHelpText('after', examples('authorizations show AU10000001 --out out'))
    .action(cli.withCore((context, number: string, { out }: { out?: string }) => show(context, number, out)));
};

export const openingCommands: CommandGroup = (cli) => {
  const descriptions = { enter: 'enter an approved authorization', request: 'record a request, for staff to decide' };
  for (const action of ['enter', 'request'] as const) {
    const example = '--uci 4100001 --provider 10045 --procedure H0004 --from 2026-11-01 --to 2027-01-31 --units 48';
    subcommand(cli, action, descriptions[action])
      .requiredOption('--uci <uci>', 'the member', asId)
      .addOption(providerOption('the provider').makeOptionMandatory())
      .requiredOption('--procedure <code>', 'the procedure or revenue code', asCode)
      .requiredOption('--from <date>', 'the first day', asDate)
      .requiredOption('--to <date>', 'the last day', asDate)
      .requiredOption('--units <units>', 'the units in all', asUnits)
      .addOption(boardOption('by default that of the plan that covers those days'))
      .option(...NOTE)
      .addOption(outOption(RESPONSE))
      .addHelpText('after', examples(`authorizations ${action} ${example}`))
      .action(
        cli.withCore(async (context, { out, ...terms }: WithFolder<NewAuthorization>) => {
          const made = await context.get(AuthorizationService)[action](context.actor, terms);
          await show(context, made.authorizationNumber, out);
        }),
      );
  }
};

export const decidingCommands: CommandGroup = (cli) => {
  const deciding = (action: 'approve' | 'modify' | 'deny' | 'cancel', description: string, example: string) =>
    subcommand(cli, action, description)
      .argument('<number>', 'the authorization number', asCode)
      .option(...NOTE)
      .addOption(outOption(RESPONSE))
      .addHelpText('after', examples(`authorizations ${action} AU10000001 ${example}`))
      .action(
        cli.withCore(async (context, number: string, { out, ...decision }: WithFolder<Decision>) => {
          await context.get(AuthorizationService).decide(context.actor, number, action, decision);
          await show(context, number, out);
        }),
      );
  const withTerms = (command: Command) =>
    command
      .option('--from <date>', 'the first day', asDate)
      .option('--to <date>', 'the last day', asDate)
      .option('--units <units>', 'the units in all', asUnits);

  withTerms(deciding('approve', 'approve a request: in full, or in part with fewer units or days', '--out out'));
  withTerms(deciding('modify', 'grant other dates or units than were asked for or granted', '--to 2027-03-31'));
  deciding('deny', 'deny a request', '--reason levelOfCare').addOption(
    choiceOption('--reason <reason>', 'why', DENIAL_REASONS).makeOptionMandatory(),
  );
  deciding('cancel', 'cancel a request or an authorization', '--note "Client moved away"');
};
