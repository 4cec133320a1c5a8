import type { CommandGroup } from '../../cli';

export const medicaidCommands: CommandGroup[] = [];
