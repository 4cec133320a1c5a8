import { Option } from 'commander';
import { type Role, ROLES, Tokens } from '#access';
import { asCode, asId } from '../../arguments';
import type { CommandGroup } from '../../cli';

export const tokenCommands: CommandGroup = (cli) => {
  cli
    .group('tokens', 'tokens for programs that call the API')
    .command('create')
    .description('make a token and print it, once')
    .requiredOption('--name <name>', 'who or what holds it')
    .addOption(new Option('--role <role>').choices(ROLES).makeOptionMandatory())
    .option('--board <board>', 'limit it to one board', asCode)
    .option('--provider <upi>', 'limit it to one provider', asId)
    .action(
      cli.withCore(
        async ({ get, actor, out }, given: { name: string; role: Role; board?: string; provider?: string }) => {
          const holder = {
            name: given.name,
            roles: [given.role],
            board: given.board ?? null,
            upi: given.provider ?? null,
          };
          const { token } = await get(Tokens).create(actor, holder);
          await out.result({ token }, () => JSON.stringify({ token }));
        },
      ),
    );
};
