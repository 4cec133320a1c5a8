import type { CommandGroup } from '../../cli';
import { serveCommands } from './serve';

export const operationsCommands: CommandGroup[] = [serveCommands];
