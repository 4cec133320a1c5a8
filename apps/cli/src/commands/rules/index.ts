import type { CommandGroup } from '../../cli';

export const rulesCommands: CommandGroup[] = [];
