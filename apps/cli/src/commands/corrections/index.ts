import type { CommandGroup } from '../../cli';

export const correctionsCommands: CommandGroup[] = [];
