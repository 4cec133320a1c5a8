import type { CommandGroup } from '../../cli';
import { decidingCommands, openingCommands, viewingCommands } from './authorizations';

export const authorizationsCommands: CommandGroup[] = [viewingCommands, openingCommands, decidingCommands];
