import { Module } from '@nestjs/common';
import { PayablesModule } from '#payables';
import { BalancesController } from './balances.controller';
import { PaymentsController } from './payments.controller';

@Module({ imports: [PayablesModule], controllers: [PaymentsController, BalancesController] })
export class PayablesApiModule {}
