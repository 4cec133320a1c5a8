import { Module } from '@nestjs/common';
import { ContractsModule } from '#contracts';
import { BoardsController } from './boards.controller';
import { ConflictsController } from './conflicts.controller';
import { ContractsController } from './contracts.controller';
import { ProceduresController } from './procedures.controller';
import { ProvidersController } from './providers.controller';

@Module({
  imports: [ContractsModule],
  controllers: [ConflictsController, BoardsController, ProvidersController, ProceduresController, ContractsController],
})
export class ContractsApiModule {}
