import { Module } from '@nestjs/common';
import { RemittanceModule } from '#remittance';
import { RemittancesController } from './remittances.controller';

@Module({ imports: [RemittanceModule], controllers: [RemittancesController] })
export class RemittanceApiModule {}
