import type { CommandGroup } from '../../cli';
import { referenceExportCommand } from './export';
import { importCommand } from './import';
import { initCommand } from './init';
import { memberCommands } from './members';

export const referenceCommands: CommandGroup[] = [initCommand, importCommand, referenceExportCommand, memberCommands];
