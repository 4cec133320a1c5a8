import type { CommandGroup } from '../../cli';

export const claimsCommands: CommandGroup[] = [];
