import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { BalanceService } from './balance.service';
import { CheckPostingService } from './check-posting.service';
import { FinalizationService } from './finalization.service';
import { PaymentService } from './payment.service';
import { RegisterService } from './register.service';

const SERVICES = [BalanceService, CheckPostingService, FinalizationService, PaymentService, RegisterService];

@Module({ imports: [ClaimsModule, ContractsModule], providers: SERVICES, exports: SERVICES })
export class PayablesModule {}
