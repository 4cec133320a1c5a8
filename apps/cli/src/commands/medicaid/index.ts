import type { CommandGroup } from '../../cli';
import { doubleLoopCommands } from './double-loop';
import { eligibilityCommands } from './eligibility';
import { ffpCommands } from './ffp';

export const medicaidCommands: CommandGroup[] = [doubleLoopCommands, ffpCommands, eligibilityCommands];
