import type { CommandGroup } from '../../cli';
import { extractCommands } from './extracts';
import { readinessCommand } from './readiness';
import { runCommands } from './run';

export const reportsCommands: CommandGroup[] = [runCommands, extractCommands, readinessCommand];
