import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { BoardsController } from './boards.controller';
import { ConflictsController } from './conflicts.controller';
import { CodeSetsController } from './code-sets.controller';
import { ContractsController } from './contracts.controller';
import { PractitionersController } from './practitioners.controller';
import { ProceduresController } from './procedures.controller';
import { ProvidersController } from './providers.controller';

@Module({
  imports: [ContractsModule],
  controllers: [
    BoardsController,
    ProvidersController,
    PractitionersController,
    CodeSetsController,
    ProceduresController,
    ContractsController,
    ConflictsController,
  ],
})
export class ContractsApiModule {}
