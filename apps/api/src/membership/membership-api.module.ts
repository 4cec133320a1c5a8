import { Module } from '@nestjs/common';
import { MembershipModule } from '#membership';
import { MembersController } from './members.controller';
import { PlansController } from './plans.controller';

@Module({ imports: [MembershipModule], controllers: [PlansController, MembersController] })
export class MembershipApiModule {}
