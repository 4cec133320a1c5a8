import type { CommandGroup } from '../../cli';
import { exportCommand } from './export';
import { importCommand } from './import';
import { initCommand } from './init';

export const referenceCommands: CommandGroup[] = [initCommand, importCommand, exportCommand];
