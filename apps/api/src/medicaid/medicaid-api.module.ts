import { Module } from '@nestjs/common';
import { StateAnswersController } from './answers.controller';
import { StateEligibilityController } from './eligibility.controller';
import { StateExtractsController } from './extracts.controller';

@Module({ controllers: [StateExtractsController, StateAnswersController, StateEligibilityController] })
export class MedicaidApiModule {}
