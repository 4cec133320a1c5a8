import { type Verification, VerificationService } from '#weekly-run';
import { type CommandGroup, examples } from '../../cli';
import { boardOption } from '../../options';
import { table } from '../../table';
import { counted } from './describe';

function summarize({ claims, payments, remittances, findingCount }: Verification): string {
  const checked = `${counted(claims, 'ledger row')}, ${counted(payments, 'payment')} and ${counted(remittances, 'remittance')}`;
  return `Checked ${checked}: ${findingCount === 0 ? 'everything agrees' : counted(findingCount, 'finding')}.`;
}

export const verifyCommand: CommandGroup = (cli) => {
  cli.program
    .command('verify')
    .description('audit the ledger, the payments and the stored 835s against each other; exit 1 on any finding')
    .addOption(boardOption())
    .addHelpText('after', examples('verify', 'verify --board 25B --json'))
    .action(
      cli.withCore(async ({ get, actor, out }, { board }: { board?: string }) => {
        const result = await get(VerificationService).verify(actor, { board, progress: out.progress });
        const message = summarize(result);
        if (result.ok) return out.result(result, () => message);
        out.exitCode = 1;
        await out.result({ code: 'FINDINGS', message, ...result }, () => [
          ...table(result.findings, [
            ['Board', (each) => each.board],
            ['About', (each) => each.subject],
            ['Finding', (each) => each.message],
          ]),
          message,
        ]);
      }),
    );
};
