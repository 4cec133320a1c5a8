import { Module } from '@nestjs/common';
import { PayablesModule } from '#payables';
import { AdvancesController } from './advances.controller';
import { BalancesController } from './balances.controller';
import { PaymentsController } from './payments.controller';

@Module({ imports: [PayablesModule], controllers: [PaymentsController, BalancesController, AdvancesController] })
export class PayablesApiModule {}
