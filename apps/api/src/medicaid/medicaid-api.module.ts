import { Module } from '@nestjs/common';
import { MedicaidModule } from '#medicaid';
import { StateAnswersController } from './answers.controller';
import { StateEligibilityController } from './eligibility.controller';
import { StateExtractsController } from './extracts.controller';

@Module({
  imports: [MedicaidModule],
  controllers: [StateExtractsController, StateAnswersController, StateEligibilityController],
})
export class MedicaidApiModule {}
