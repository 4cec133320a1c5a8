import type { CommandGroup } from '../../cli';

export const demoCommands: CommandGroup[] = [];
