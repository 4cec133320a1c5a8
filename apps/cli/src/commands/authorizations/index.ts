import type { CommandGroup } from '../../cli';

export const authorizationsCommands: CommandGroup[] = [];
