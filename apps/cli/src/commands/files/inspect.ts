import { faultsOfItsOwn } from '#claims';
import { dollars, problemText } from '#intake';
import { inspect, type Inspection } from '#x12';
import { openFileSource } from '#bytes';
import { type CommandGroup, examples } from '../../cli';

export const inspectCommand: CommandGroup = (cli) => {
  cli.program
    .command('inspect')
    .description('read and validate an X12 file, with no database')
    .argument('<file>', 'an X12 file, or a zip or gzip of such files')
    .addHelpText('after', examples('inspect week.837', 'inspect week.zip --json'))
    .action(async (path: string) => {
      const inspection = await inspect(await openFileSource(path), { screen: faultsOfItsOwn });
      const cause = inspection.problems.find(({ level }) => level === 'interchange' || level === 'set');
      const refusal = cause && { code: 'FILE_REJECTED', message: cause.message };
      if (refusal) cli.out.exitCode = 1;
      await cli.out.result({ ...inspection, ...refusal }, () => describe(inspection));
    });
};

function describe({
  accepted,
  submissions,
  lines,
  billed,
  transactions,
  problems,
  omittedProblems,
}: Inspection): string[] {
  const kinds = transactions.length > 0 ? ` ${transactions.join(', ')}.` : '';
  return [
    `${accepted ? 'Readable' : 'Rejected, wholly or in part'}.${kinds}`,
    `Submissions: ${submissions}. Lines: ${lines}. Billed: ${dollars(billed)}.`,
    ...problems.map(problemText),
    ...(omittedProblems > 0 ? [`And ${omittedProblems} more.`] : []),
    ...(accepted ? ['Receivers, providers, members and future dates are checked when the file is submitted.'] : []),
  ];
}
