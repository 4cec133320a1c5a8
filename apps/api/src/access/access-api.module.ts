import { Module } from '@nestjs/common';
import { AuditController } from './audit.controller';
import { SignInController } from './sign-in.controller';
import { TokensController } from './tokens.controller';
import { UsersController } from './users.controller';

@Module({ controllers: [SignInController, UsersController, TokensController, AuditController] })
export class AccessApiModule {}
