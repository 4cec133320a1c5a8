import { CommanderError } from 'commander';
import { Refusal, Settings } from '#kernel';
import { asDate } from './arguments';
import { Cli, examples } from './cli';
import { COMMANDS } from './commands';
import type { Output, Terminal } from './output';

const DONE = 0;
const REFUSED = 1;
const WRONG_USAGE = 2;

/** Runs one command line and gives its exit status. */
export async function run(argv: string[], environment: NodeJS.ProcessEnv, terminal: Terminal): Promise<number> {
  const cli = new Cli(new Settings(environment), terminal, argv.includes('--json'));
  cli.program
    .description('The claims back office for county behavioral-health boards.')
    .option('--as-of <date>', 'the business date, today by default', asDate)
    .option('--json', 'print one JSON document and nothing else')
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
    })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see what the command takes.')
    .addHelpText(
      'after',
      examples('import reference', 'submit week.837 --out out', 'claims list --held', 'cycle --out out'),
    )
    .exitOverride();
  for (const addCommands of COMMANDS) addCommands(cli);
  try {
    await cli.program.parseAsync(argv, { from: 'user' });
    return cli.out.exitCode;
  } catch (error) {
    return report(error, cli.out);
  }
}

async function report(error: unknown, out: Output): Promise<number> {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return DONE;
    if (out.json) await out.result({ code: 'USAGE', message: error.message.replace(/^error: /, '') }, () => '');
    return WRONG_USAGE;
  }
  const refusal = error instanceof Refusal ? error : new Refusal('FAILED', (error as Error).message);
  if (out.json) await out.result({ code: refusal.code, message: refusal.message, ...refusal.details }, () => '');
  else out.note(`${refusal.message} (${refusal.code})`);
  if (refusal !== error && process.env.CLAIMBOARD_DEBUG) out.note(String((error as Error).stack));
  return REFUSED;
}
