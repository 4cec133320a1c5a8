import type { CommandGroup } from '../../cli';
import { changeCommands } from './change';
import { exportCommand, historyCommands, showCommands } from './read';

export const rulesCommands: CommandGroup[] = [showCommands, exportCommand, changeCommands, historyCommands];
