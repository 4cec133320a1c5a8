import type { CommandGroup } from '../../cli';

export const referenceCommands: CommandGroup[] = [];
