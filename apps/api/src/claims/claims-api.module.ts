import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { ClaimsController } from './claims.controller';
import { FundsController } from './funds.controller';

@Module({ imports: [ClaimsModule, ContractsModule], controllers: [ClaimsController, FundsController] })
export class ClaimsApiModule {}
