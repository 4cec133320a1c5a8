import type { CommandGroup } from '../../cli';
import { changeCommands } from './change';
import { exportCommand, historyCommands, showCommands } from './read';
import { tryCommand } from './try';

export const rulesCommands: CommandGroup[] = [showCommands, exportCommand, tryCommand, changeCommands, historyCommands];
