import { Module } from '@nestjs/common';
import { BoardsController } from './boards.controller';
import { ContractsController } from './contracts.controller';
import { MembersController } from './members.controller';
import { PlansController } from './plans.controller';
import { ProceduresController } from './procedures.controller';
import { ProvidersController } from './providers.controller';
import { ReferenceFilesController } from './reference-files.controller';

@Module({
  controllers: [
    BoardsController,
    PlansController,
    ProvidersController,
    ProceduresController,
    ContractsController,
    MembersController,
    ReferenceFilesController,
  ],
})
export class ReferenceApiModule {}
