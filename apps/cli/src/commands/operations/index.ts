import type { CommandGroup } from '../../cli';

export const operationsCommands: CommandGroup[] = [];
