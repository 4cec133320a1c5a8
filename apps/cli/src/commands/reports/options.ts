import { type Command, Option } from 'commander';
import { DATE_BASES } from '#reports';
import { asDate, asId } from '../../arguments';
import { boardOption } from '../payments/weekly-run';

export const REPORTS = ['reports', 'reports, and the claims and member extracts'] as const;

export function withReportFilters(command: Command): Command {
  return command
    .addOption(boardOption())
    .option('--upi <upi>', 'only this provider', asId)
    .option('--from <date>', 'first day of the period', asDate)
    .option('--to <date>', 'last day of the period', asDate)
    .addOption(new Option('--dates <kind>', 'the date that the period applies to').choices(Object.keys(DATE_BASES)));
}
