import { type Readiness, ReadinessService } from '#reports';
import { type CommandGroup, examples } from '../../cli';
import { boardOption } from '../../options';
import { printable } from '../../table';
import { counted } from '../payments/describe';

function describe({ findings }: Readiness): string[] {
  const problems = findings.filter(({ severity }) => severity === 'problem').length;
  return [
    ...findings.flatMap(({ severity, code, board, subject, message, remedy }) => [
      `${severity === 'problem' ? 'Problem' : 'Notice'}: ${subject} (${board === null ? code : `${code}, board ${board}`})`,
      `  ${message}`,
      `  To do: ${remedy}`,
      '',
    ]),
    `Found ${counted(problems, 'problem')} and ${counted(findings.length - problems, 'notice')}.`,
  ].map(printable);
}

export const readinessCommand: CommandGroup = (cli) => {
  cli.program
    .command('readiness')
    .description('list what in the reference data and rules would surprise a board, and what to do about each')
    .addOption(boardOption())
    .addHelpText('after', examples('readiness', 'readiness --board 25B --as-of 2027-07-01'))
    .action(
      cli.withCore(async ({ get, actor, out }, filter: { board?: string }) => {
        const readiness = await get(ReadinessService).check(actor, filter);
        await out.result(readiness, () => describe(readiness));
      }),
    );
};
