import { Global, Module } from '@nestjs/common';
import { AuthorizationsModule, AuthorizationUsage } from '#authorizations';
import { ContractsModule } from '#contracts';
import { MembershipModule } from '#membership';
import { AuthorizationUsageService } from './authorization-usage.service';

/** Global, because the library that needs it comes earlier and cannot import it. */
@Global()
@Module({
  imports: [AuthorizationsModule, ContractsModule, MembershipModule],
  providers: [{ provide: AuthorizationUsage, useClass: AuthorizationUsageService }],
  exports: [AuthorizationUsage],
})
export class AuthorizationUsageModule {}
