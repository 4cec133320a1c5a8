import type { CommandGroup } from '../../cli';
import { actionCommands } from './actions';
import { formCommands } from './forms';
import { listCommands } from './lists';
import { reprocessCommand } from './reprocess';

export const correctionsCommands: CommandGroup[] = [actionCommands, formCommands, listCommands, reprocessCommand];
