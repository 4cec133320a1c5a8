import { Module } from '@nestjs/common';
import { AccessModule } from '#access';
import { ContractsModule } from '#contracts';
import { HttpModule } from '../http/http.module';
import { AuditController } from './audit.controller';
import { SignInController } from './sign-in.controller';
import { TokensController } from './tokens.controller';
import { UsersController } from './users.controller';

@Module({
  imports: [AccessModule, ContractsModule, HttpModule],
  controllers: [SignInController, UsersController, TokensController, AuditController],
})
export class AccessApiModule {}
