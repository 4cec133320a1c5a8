import { Module } from '@nestjs/common';
import { BalancesController } from './balances.controller';
import { PaymentsController } from './payments.controller';
import { RemittancesController } from './remittances.controller';
import { WeeklyRunController } from './weekly-run.controller';

@Module({ controllers: [WeeklyRunController, PaymentsController, BalancesController, RemittancesController] })
export class PaymentsApiModule {}
