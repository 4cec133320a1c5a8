import type { CommandGroup } from '../../cli';
import { viewingCommands } from './viewing';

export const claimsCommands: CommandGroup[] = [viewingCommands];
