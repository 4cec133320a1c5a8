import type { Command } from 'commander';
import type { RuleChange, RuleDifference } from '#rules';
import { asDate } from '../../arguments';
import type { Cli } from '../../cli';
import { boardOption } from '../../options';
import { printable } from '../../table';

/** Every `rules` command is about the statewide rules, or with `--board` one board's. */
export function rulesCommand(cli: Cli, name: string, description: string): Command {
  return cli
    .group('rules', 'see, try and change the rules and reason codes')
    .command(name)
    .description(description)
    .addOption(boardOption("one board's rules instead of the statewide ones"));
}

export const FROM_OPTION = [
  '--from <date>',
  'the first received date that it applies to; the business date by default',
  asDate,
] as const;

export const whose = (board: string | null): string => (board === null ? 'every board' : `board ${board}`);

export function describeDifferences(differences: RuleDifference[]): string[] {
  return differences.flatMap(({ kind, name, change, fields, before, after }) => [
    `  ${kind} ${name}: ${change}${change === 'changed' ? ` (${fields.join(', ')})` : ''}`,
    ...(before && before !== after ? [`    was: ${before}`] : []),
    ...(after && before !== after ? [`    now: ${after}`] : []),
  ]);
}

export function describeRuleChange(headline: string, { differences, warnings }: RuleChange): string[] {
  return [headline, ...describeDifferences(differences), ...warnings.map((warning) => `Warning: ${warning}`)].map(
    printable,
  );
}
