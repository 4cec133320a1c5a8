import { ruleChangeOf, type RuleChangeOptions, ruleFilesAt, type RuleLoad, RuleLoadingService } from '#rules';
import { type CommandGroup, examples } from '../../cli';
import { describeRuleChange, FROM_OPTION, rulesCommand, whose } from './shared';

const PATH = ['<folder>', 'a folder of rule files, or one file'] as const;
const NOTE_OPTION = ['--note <text>', 'why, for the list of versions'] as const;

function describeLoad(load: RuleLoad): string[] {
  if (!load.changed) return describeRuleChange(`Nothing changed: version ${load.version} already says this.`, load);
  return [
    ...describeRuleChange(
      `Version ${load.version} judges claims of ${whose(load.board)} received from ${load.from}.`,
      load,
    ),
    'Stored claims keep their decisions. "claimboard reprocess --current-rules" previews deciding them again.',
  ];
}

export const changeCommands: CommandGroup = (cli) => {
  rulesCommand(cli, 'check', 'check rule files and show how they differ from the rules in force')
    .argument(...PATH)
    .option(...FROM_OPTION)
    .action(
      cli.withCore(async ({ get, actor, out }, path: string, options: RuleChangeOptions) => {
        const change = ruleChangeOf(await get(RuleLoadingService).propose(actor, ruleFilesAt(path), options));
        const outcome = change.changed ? `For ${whose(change.board)}, from ${change.from}:` : 'They change nothing.';
        await out.result(change, () => describeRuleChange(`The files pass every check. ${outcome}`, change));
      }),
    );

  rulesCommand(cli, 'load', 'check rule files and put them in force')
    .argument(...PATH)
    .option(...FROM_OPTION)
    .option(...NOTE_OPTION)
    .addHelpText('after', examples('rules load policy --board 25B --from 2027-01-01', 'rules load large-claims.json'))
    .action(
      cli.withCore(async ({ get, actor, out }, path: string, options: RuleChangeOptions) => {
        const load = await get(RuleLoadingService).load(actor, ruleFilesAt(path), options);
        await out.result(load, () => describeLoad(load));
      }),
    );

  rulesCommand(cli, 'restore', "go back to the board's own changes, or the state's, as they were in a version")
    .argument('<version>', 'one that "rules versions" lists')
    .option(...FROM_OPTION)
    .option(...NOTE_OPTION)
    .addHelpText('after', examples('rules restore 1.0.2 --board 25B'))
    .action(
      cli.withCore(async ({ get, actor, out }, version: string, options: RuleChangeOptions) => {
        const load = await get(RuleLoadingService).restore(actor, version, options);
        await out.result(load, () => describeLoad(load));
      }),
    );
};
