import type { CommandGroup } from '../../cli';
import { doubleLoopCommands } from './double-loop';
import { ffpCommands } from './ffp';

export const medicaidCommands: CommandGroup[] = [doubleLoopCommands, ffpCommands];
