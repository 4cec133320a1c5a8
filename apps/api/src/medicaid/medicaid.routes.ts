import { Module } from '@nestjs/common';
import { StateAnswersController } from './answers.controller';
import { StateExtractsController } from './extracts.controller';

@Module({ controllers: [StateExtractsController, StateAnswersController] })
export class MedicaidRoutes {}
