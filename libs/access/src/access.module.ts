import { Global, Module } from '@nestjs/common';
import { AuditTrail } from './audit-trail';
import { Tokens } from './tokens';

@Global()
@Module({ providers: [AuditTrail, Tokens], exports: [AuditTrail, Tokens] })
export class AccessModule {}
