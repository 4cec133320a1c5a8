import { Module } from '@nestjs/common';
import { AuthorizationsModule } from '#authorizations';
import { AuthorizationsController } from './authorizations.controller';

@Module({ imports: [AuthorizationsModule], controllers: [AuthorizationsController] })
export class AuthorizationsApiModule {}
