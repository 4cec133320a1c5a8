import { Module } from '@nestjs/common';
import { MembershipModule } from '#membership';
import { FeeScalesController } from './fee-scales.controller';
import { InsuranceController } from './insurance.controller';
import { MembersController } from './members.controller';
import { PlansController } from './plans.controller';

@Module({
  imports: [MembershipModule],
  controllers: [FeeScalesController, PlansController, MembersController, InsuranceController],
})
export class MembershipApiModule {}
