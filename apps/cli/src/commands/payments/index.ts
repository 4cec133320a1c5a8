import type { CommandGroup } from '../../cli';
import { balanceCommands } from './balances';
import { recordCommands } from './records';
import { weeklyRunCommands } from './weekly-run';

export const paymentsCommands: CommandGroup[] = [weeklyRunCommands, recordCommands, balanceCommands];
