import type { Command } from 'commander';
import type { ClaimView } from '#claims';
import { type DollarLine, type TrialFilter, type TrialReport, Trials } from '#corrections';
import { ruleFilesAt } from '#rules';
import { fileSource } from '#tabular';
import { asDate, asId } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { printable, table } from '../../table';
import { describeChange, FROM_OPTION, rulesCommand, whose, withKnownBoard } from './shared';

interface TryOptions extends TrialFilter {
  from?: string;
  rates?: string;
  provider?: string;
}

const MOST_IN_JSON = 100_000;
const MOST_IN_TEXT = 50;

export const tryCommand: CommandGroup = (cli) => {
  rulesCommand(cli, 'try', 'show what rule files or a rate sheet would do to the stored claims, changing nothing')
    .argument('[folder]', 'a folder of rule files, or one file')
    .option(...FROM_OPTION)
    .option('--rates <file>', 'a rate sheet, in place of rule files')
    .option('--provider <upi>', "only one provider's claims", asId)
    .option('--served-from <date>', 'the first date of service', asDate)
    .option('--served-to <date>', 'the last date of service', asDate)
    .addHelpText('after', examples('rules try policy --board 25B', 'rules try --rates july.xlsx'))
    .hook('preAction', refuseWrongUsage)
    .action(
      withKnownBoard(cli, async ({ get, actor, out }, path: string, { from, rates, provider, ...rest }: TryOptions) => {
        const filter = { ...rest, upi: provider };
        const options = { progress: out.progress, mostListed: out.json ? MOST_IN_JSON : MOST_IN_TEXT };
        if (rates !== undefined) {
          const trial = await get(Trials).tryRates(actor, fileSource(rates), filter, options);
          const warnings = trial.warnings.map((warning) => printable(`Warning: ${warning}`));
          return out.result(trial, () => [`Rates in the sheet: ${trial.rates}.`, ...warnings, ...describeTrial(trial)]);
        }
        const trial = await get(Trials).tryRules(actor, { ...filter, files: ruleFilesAt(path), from }, options);
        const { rules } = trial;
        const headline = rules.changed
          ? `For ${whose(rules.board)}, from ${rules.from}:`
          : 'The files say what is already in force.';
        return out.result(trial, () => [...describeChange(headline, rules), ...describeTrial(trial)]);
      }),
    );
};

function refuseWrongUsage(command: Command): void {
  const { rates, from } = command.opts<TryOptions>();
  if (command.args.length > 0 === (rates !== undefined)) command.error('error: give either rule files or --rates');
  if (rates !== undefined && from !== undefined)
    command.error('error: a rate sheet has its own dates, so --from does not apply');
}

function outcomeOf(claim: ClaimView | null): string {
  if (!claim) return '';
  const reasons = [claim.notCoveredReason, ...claim.holdReasons].filter(Boolean);
  return [claim.processing === 'H' ? 'held' : claim.status, claim.funding, claim.net, ...reasons].join(' ');
}

function dollars(heading: string, lines: DollarLine[]): string[] {
  return table(lines, [
    [heading, (line) => line.key],
    ['Claims', (line) => line.claims, 'right'],
    ['Net change', (line) => line.netChange, 'right'],
  ]);
}

function describeTrial(trial: TrialReport): string[] {
  const { held, released, changes, unlisted } = trial;
  const summary = [
    `Of ${trial.examined} stored claims, ${trial.changed} would be decided differently, for a net change of ${trial.netChange}.`,
    ...(held.claims > 0 ? [`${held.claims} would be held, keeping back ${held.net}.`] : []),
    ...(released.claims > 0 ? [`${released.claims} would be held no longer, and pay ${released.net}.`] : []),
    ...(trial.skipped > 0 ? [`${trial.skipped} would be skipped.`] : []),
  ];
  const claims = table(changes, [
    ['Claim', (change) => change.claimNumber],
    ['UPI', (change) => change.before?.upi],
    ['Now', (change) => outcomeOf(change.before)],
    ['Would be', (change) => (change.code ? `skipped: ${change.code}` : outcomeOf(change.after))],
    ['Net change', (change) => change.netChange, 'right'],
  ]);
  if (unlisted > 0) claims.push(`And ${unlisted} more. --json lists them.`);
  const tables = [
    dollars('Provider', trial.byProvider),
    dollars('Funding', trial.byFunding),
    dollars('Reason', trial.byReason),
    claims,
  ];
  const sections = [summary, ...tables.filter((lines) => lines.length > 1), ['This was a trial: nothing was changed.']];
  return sections.flatMap((lines) => ['', ...lines]);
}
