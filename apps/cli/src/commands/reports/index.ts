import type { CommandGroup } from '../../cli';

export const reportsCommands: CommandGroup[] = [];
