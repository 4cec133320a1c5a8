import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { Balances } from './balances';
import { CheckPoster } from './check-poster';
import { Finalizer } from './finalizer';
import { Payments } from './payments';
import { Registers } from './registers';

const SERVICES = [Balances, CheckPoster, Finalizer, Payments, Registers];

@Module({ imports: [ClaimsModule, ContractsModule], providers: SERVICES, exports: SERVICES })
export class PayablesModule {}
