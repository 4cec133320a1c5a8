import type { CommandGroup } from '../../cli';

export const filesCommands: CommandGroup[] = [];
