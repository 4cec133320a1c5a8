import type { Command } from 'commander';
import { DATE_BASES } from '#reports';
import { asDate } from '../../arguments';
import { boardOption, choiceOption, providerOption } from '../../options';

export const REPORTS = ['reports', 'reports, and the claims and member extracts'] as const;

export function withReportFilters(command: Command): Command {
  return command
    .addOption(boardOption())
    .addOption(providerOption())
    .option('--from <date>', 'first day of the period', asDate)
    .option('--to <date>', 'last day of the period', asDate)
    .addOption(choiceOption('--dates <kind>', 'the date that the period applies to', Object.keys(DATE_BASES)));
}
