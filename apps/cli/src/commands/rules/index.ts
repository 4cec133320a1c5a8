import type { CommandGroup } from '../../cli';
import { changeCommands } from './change';
import { exportRulesCommand, historyCommands, showCommands } from './read';
import { tryCommand } from './try';

export const rulesCommands: CommandGroup[] = [
  showCommands,
  exportRulesCommand,
  tryCommand,
  changeCommands,
  historyCommands,
];
