import type { Command } from 'commander';
import { everyPage } from '#database';
import {
  type Acceptance,
  type ControlTotals,
  EligibilityCaseService,
  EligibilityFileService,
  MemberFixService,
} from '#medicaid';
import { describeFinding, fileSource } from '#tabular';
import { asCode, asId, repeatable } from '../../arguments';
import { type CommandGroup, examples } from '../../cli';
import { boardOption, previewOption } from '../../options';
import { table } from '../../table';
import { CHANGE_COLUMNS } from '../corrections/change-table';
import { CASE_COLUMNS, FIX_COLUMNS, MEDICAID } from './describe';

interface Options {
  board?: string;
  plan?: string;
  preview?: boolean;
  all?: boolean;
  reprocess?: boolean;
  different?: boolean;
}

function describeTotals(totals: ControlTotals): string[] {
  const rows: [string, number][] = [
    ['Matched to a member', totals.matched],
    ['Need a person', totals.doubtful],
    ['Not members', totals.notMembers],
    ['Unreadable', totals.unreadable],
    ['Total', totals.rows],
  ];
  return [
    ...table(rows, [
      [totals.file, (row) => row[0]],
      ['Rows', (row) => row[1], 'right'],
    ]),
    ...[...totals.problems, ...totals.warnings].map(describeFinding),
    totals.preview ? 'This was a preview: nothing was changed.' : 'Next: `medicaid cases`, then `medicaid members`.',
  ];
}

function describeAcceptance({ members, spans, refused, reprocessing }: Acceptance): string[] {
  const lines = [`Members changed: ${members}. Spans written: ${spans}.`];
  lines.push(...refused.map(({ uci, message }) => `Member ${uci}: ${message}`));
  if (!reprocessing) return lines;
  const { changes, changed, skipped, netChange, applied } = reprocessing;
  return [
    ...lines,
    ...(changes.length > 0 ? table(changes, CHANGE_COLUMNS) : []),
    `Claims with a different outcome: ${changed}. Skipped: ${skipped}. Net change: ${netChange}.`,
    ...(applied || changes.length === 0 ? [] : ['The claims were only previewed. `reprocess --apply` changes them.']),
  ];
}

export const eligibilityCommands: CommandGroup = (cli) => {
  const medicaid = cli.group(...MEDICAID);

  medicaid
    .command('eligibility <file>')
    .description("match the state's eligibility file, CSV or .xlsx, to members")
    .addOption(previewOption('show the control totals, but keep nothing'))
    .addHelpText('after', '\nColumns: medicaid_id, last_name, first_name, birth_date, from; optionally ssn and to.')
    .action(
      cli.withCore(async ({ get, actor, out }, file: string, { preview }: Options) => {
        const totals = await get(EligibilityFileService).import(actor, fileSource(file), {
          preview,
          progress: out.progress,
        });
        await out.result(totals, () => describeTotals(totals));
      }),
    );

  medicaid
    .command('cases')
    .description('list the people in that file whom staff must look at')
    .addOption(boardOption())
    .action(
      cli.withCore(({ get, actor, out }, { board }: Options) => {
        const cases = everyPage((page) => get(EligibilityCaseService).list(actor, { board, ...page }));
        return out.list(cases, CASE_COLUMNS, 'There are none.');
      }),
    );

  medicaid
    .command('match')
    .description("say that a person in the state's file is a member, or is not")
    .argument('<medicaid-id>', "the state's id", asCode)
    .argument('<uci>', 'one of the candidates', asId)
    .option('--different', 'they are different people')
    .addHelpText('after', examples('medicaid match 910000000002 4100002'))
    .action(
      cli.withCore(async ({ get, actor, out }, medicaidId: string, uci: string, { different }: Options) => {
        await get(EligibilityCaseService).decide(actor, medicaidId, uci, !different);
        const said = `Medicaid id ${medicaidId} is ${different ? 'not ' : ''}member ${uci}.`;
        await out.result({ medicaidId, uci, samePerson: !different }, () => said);
      }),
    );

  medicaid
    .command('members')
    .description("list the changes that would bring members into line with the state's file")
    .addOption(boardOption())
    .action(
      cli.withCore(({ get, actor, out }, { board }: Options) => {
        const fixes = everyPage((page) => get(MemberFixService).list(actor, { board, ...page }));
        return out.list(fixes, FIX_COLUMNS, 'No member needs fixing.');
      }),
    );

  medicaid
    .command('accept')
    .description("make those changes, and preview what they do to the members' claims")
    .argument('[uci...]', 'the members', repeatable(asId))
    .option('--all', 'every member on the list')
    .option('--plan <plan>', 'the Medicaid plan to give, instead of the one proposed', asCode)
    .option('--reprocess', 'change their claims too')
    .addOption(boardOption())
    .addHelpText('after', examples('medicaid accept 4100005', 'medicaid accept --all --board 25B --reprocess'))
    .hook('preAction', (command: Command) => {
      if (command.args.length > 0 === !!command.opts<Options>().all) command.error('error: give UCIs, or --all');
    })
    .action(
      cli.withCore(async ({ get, actor, out }, ucis: string[], { all, ...options }: Options) => {
        const result = await get(MemberFixService).accept(actor, { ...options, ucis: all ? undefined : ucis });
        if (result.refused.length > 0) out.exitCode = 1;
        await out.result(result, () => describeAcceptance(result));
      }),
    );
};
