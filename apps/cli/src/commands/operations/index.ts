import type { CommandGroup } from '../../cli';
import { backupCommands } from './backup';
import { jobCommands } from './jobs';
import { serveCommands } from './serve';

export const operationsCommands: CommandGroup[] = [serveCommands, jobCommands, backupCommands];
