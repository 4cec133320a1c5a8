import type { CommandGroup } from '../../cli';
import { tokenCommands } from './tokens';

export const accessCommands: CommandGroup[] = [tokenCommands];
