import type { CommandGroup } from '../../cli';
import { demoCommand } from './demo';

export const demoCommands: CommandGroup[] = [demoCommand];
