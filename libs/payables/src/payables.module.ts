import { Module } from '@nestjs/common';
import { ClaimsModule } from '#claims';
import { ContractsModule } from '#contracts';
import { CorrectionsModule } from '#corrections';
import { AdvanceService } from './advance.service';
import { BalanceService } from './balance.service';
import { CheckNumberService } from './check-number.service';
import { CheckPostingService } from './check-posting.service';
import { FinalizationService } from './finalization.service';
import { PayeeChangeService } from './payee-change.service';
import { PaymentChangeService } from './payment-change.service';
import { PaymentService } from './payment.service';
import { RegisterService } from './register.service';
import { RunDateService } from './run-date.service';
import { SettlementService } from './settlement.service';
import { WriteOffService } from './write-off.service';

const SERVICES = [
  AdvanceService,
  BalanceService,
  CheckPostingService,
  FinalizationService,
  PaymentChangeService,
  PaymentService,
  RegisterService,
  RunDateService,
  SettlementService,
];

@Module({
  imports: [ClaimsModule, ContractsModule, CorrectionsModule],
  providers: [...SERVICES, CheckNumberService, PayeeChangeService, WriteOffService],
  exports: SERVICES,
})
export class PayablesModule {}
