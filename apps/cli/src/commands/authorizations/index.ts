import type { CommandGroup } from '../../cli';
import { decidingCommands, openingCommands, authorizationViewingCommands } from './authorizations';

export const authorizationsCommands: CommandGroup[] = [authorizationViewingCommands, openingCommands, decidingCommands];
