import type { CommandGroup } from '../../cli';
import { backupCommands } from './backup';
import { serveCommands } from './serve';

export const operationsCommands: CommandGroup[] = [serveCommands, backupCommands];
