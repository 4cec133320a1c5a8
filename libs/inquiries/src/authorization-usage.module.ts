import { Global, Module } from '@nestjs/common';
import { AuthorizationUsage } from '#authorizations';
import { AuthorizationUsageService } from './authorization-usage.service';

/** Global, because the library that needs it comes earlier and cannot import it. */
@Global()
@Module({
  providers: [{ provide: AuthorizationUsage, useClass: AuthorizationUsageService }],
  exports: [AuthorizationUsage],
})
export class AuthorizationUsageModule {}
