import { type Token, TOKEN_DAYS, TokenService } from '#access';
import { everyPage } from '#database';
import { asInteger } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import type { TextColumn } from '../../table';
import { localDay, GRANT_COLUMNS, grantOf, type GrantOptions, withGrantOptions } from './grant';

const COLUMNS: TextColumn<Token>[] = [
  ['Id', (token) => token.id, 'right'],
  ['Name', (token) => token.name],
  ...GRANT_COLUMNS,
  ['Status', (token) => token.status],
  ['Expires', (token) => localDay(token.expiresAt)],
  ['Last used', (token) => localDay(token.lastUsedAt)],
];

export const tokenCommands: CommandGroup = (cli) => {
  const tokens = cli.group('tokens', 'tokens for programs that call the API');

  withGrantOptions(tokens.command('create').requiredOption('--name <name>', 'who or what holds it'))
    .description('make a token and print it, once')
    .option('--days <number>', 'how long it lasts', asInteger, TOKEN_DAYS.usual)
    .addHelpText('after', examples('tokens create --name portal --role provider --provider 10045'))
    .action(
      cli.withCore(async (context, options: GrantOptions & { name: string; days: number }) => {
        const holder = { name: options.name, ...(await grantOf(context, options)) };
        const { token, id, expiresAt } = await context.get(TokenService).create(context.actor, holder, options.days);
        await context.out.result({ token }, () => JSON.stringify({ token }));
        if (!context.out.json)
          context.out.note(`Token ${id} lasts until ${localDay(expiresAt)}. It is not shown again.`);
      }),
    );

  tokens
    .command('list')
    .description('list tokens, newest first')
    .action(
      cli.withCore(({ get, out }) =>
        out.list(
          everyPage((page) => get(TokenService).list(page)),
          COLUMNS,
          'There are no tokens.',
        ),
      ),
    );

  tokens
    .command('revoke')
    .description('end a token at once')
    .argument('<id>', 'as `tokens list` shows it', asInteger)
    .action(
      cli.withCore(async ({ get, actor, out }, id: number) => {
        await out.result(await get(TokenService).revoke(actor, id), () => `Token ${id} is revoked.`);
      }),
    );
};
