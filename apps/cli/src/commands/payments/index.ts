import type { CommandGroup } from '../../cli';

export const paymentsCommands: CommandGroup[] = [];
