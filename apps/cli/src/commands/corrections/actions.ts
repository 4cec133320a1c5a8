import type { Command } from 'commander';
import { type GivenValues, valuesIn } from '#claims';
import { type ActionOptions, StaffActionService, type StaffAction } from '#corrections';
import { asCode } from '../../arguments';
import { type Cli, type CommandGroup, examples } from '../../cli';
import { previewOption } from '../../options';
import { table } from '../../table';
import { claimsGroup } from '../claims/claim-options';
import { CHANGE_COLUMNS, PREVIEW_NOTE } from './change-table';
import { type ClientAndDateOptions, withClientAndDate, withValues } from './value-options';

type Options = ActionOptions &
  GivenValues &
  ClientAndDateOptions & { reason: string; plan: string; currentRules?: boolean; clear?: boolean };

/** One claim gives its result or its refusal. Several give a result for each, and exit 1 if any was refused. */
function addAction(cli: Cli, usage: string, description: string, actionOf: (options: Options) => StaffAction): Command {
  return claimsGroup(cli)
    .command(usage.split(' ')[0] ?? usage)
    .description(description)
    .argument('<number...>', 'one claim number or many')
    .addOption(previewOption())
    .option('--note <text>', "kept in the claim's history")
    .addHelpText('after', examples(`claims ${usage}`))
    .action(
      cli.withCore(async ({ get, actor, out }, numbers: string[], options: Options) => {
        const footer = options.preview ? [PREVIEW_NOTE] : [];
        const [only] = numbers;
        if (only !== undefined && numbers.length === 1) {
          const result = await get(StaffActionService).actOn(actor, only, actionOf(options), options);
          return out.result(result, () => [...table([result], CHANGE_COLUMNS), ...footer]);
        }
        const report = await get(StaffActionService).act(actor, numbers, actionOf(options), options);
        if (report.refused > 0) out.exitCode = 1;
        const total = `${report.refused} refused. Net change: ${report.netChange}.`;
        await out.result(report, () => [...table(report.results, CHANGE_COLUMNS), total, ...footer]);
      }),
    );
}

function withReason(command: Command): Command {
  return command.requiredOption('--reason <code>', "a reason code that matches the claim's funding", asCode);
}

export const actionCommands: CommandGroup = (cli) => {
  const add = addAction.bind(null, cli);
  withReason(
    add('hold 10000000010 --reason MCDUN', 'keep unfinalized claims out of the weekly run', ({ reason }) => ({
      action: 'hold',
      reason,
    })),
  );
  add('release 10000000010', 'take claims off hold', () => ({ action: 'release' }));
  const correct = add(
    'correct 10000000010 --reason MCDUN --units 6 --billed 150.00',
    'change values and decide again; a finalized claim gets a reversal and a split',
    (options) => ({ action: 'correct', reason: options.reason, values: valuesIn(options) }),
  );
  withValues(withReason(correct));
  withReason(
    add('deny 10000000010 --reason MCDWD', 'deny unfinalized claims', ({ reason }) => ({ action: 'deny', reason })),
  );
  withReason(
    add('reverse 10000000010 --reason MCDWC', 'take back finalized claims', ({ reason }) => ({
      action: 'reverse',
      reason,
    })),
  );
  add('refresh 10000000010', 'decide again on current eligibility and contracts', ({ currentRules }) => ({
    action: 'refresh',
    currentRules,
  })).option('--current-rules', "use today's rules, and not those that last decided the claim");
  add('fold 10000000040', 'add a straggler, denied as a duplicate, to its original', () => ({ action: 'fold' }));
  const reenter = add(
    'reenter 10000000010 --reason MCDWC --uci 4100004',
    'withdraw a claim with the wrong client or date, and make a linked new one',
    ({ reason, uci, serviceDate }) => ({ action: 'reenter', reason, uci, serviceDate }),
  );
  withClientAndDate(withReason(reenter));
  add(
    'reinstate 10000000010 --note "Reversed by mistake"',
    'pay again a claim that staff reversed or denied for good; it needs a note',
    () => ({ action: 'reinstate' }),
  );
  add(
    'pay-under-plan 10000000010 --plan MHNON25STD --note "State rejected"',
    'pay under a plan of your choice',
    ({ plan }) => ({ action: 'payUnderPlan', plan }),
  ).requiredOption('--plan <plan>', 'the plan', asCode);
  add(
    'mark-intentional 10000000010 --note "Paid from levy funds"',
    "keep a claim's plan, whatever eligibility says",
    ({ clear }) => ({ action: 'markIntentional', clear }),
  ).option('--clear', 'take the mark off');
  add('set-security-code 10000000010', "set a claim's security code to its plan's", () => ({
    action: 'setSecurityCode',
  }));
};
