import type { CommandGroup } from '../../cli';
import { advanceCommands } from './advances';
import { balanceCommands } from './balances';
import { checkDeskCommands } from './check-desk';
import { fundCommands } from './funds';
import { recordCommands } from './records';
import { scheduleCommands } from './schedules';
import { verifyCommand } from './verify';
import { weeklyRunCommands } from './weekly-run';

export const paymentsCommands: CommandGroup[] = [
  weeklyRunCommands,
  recordCommands,
  checkDeskCommands,
  balanceCommands,
  advanceCommands,
  scheduleCommands,
  fundCommands,
  verifyCommand,
];
