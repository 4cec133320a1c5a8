import type { CommandGroup } from '../../cli';
import { auditCommands } from './audit';
import { tokenCommands } from './tokens';
import { userCommands } from './users';

export const accessCommands: CommandGroup[] = [userCommands, tokenCommands, auditCommands];
