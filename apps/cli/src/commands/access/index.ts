import type { CommandGroup } from '../../cli';

export const accessCommands: CommandGroup[] = [];
