import { Module } from '@nestjs/common';
import { BulkActionsController } from './bulk-actions.controller';
import { ClaimActionsController } from './claim-actions.controller';
import { FormsController } from './forms.controller';
import { WorklistsController } from './worklists.controller';

@Module({ controllers: [ClaimActionsController, BulkActionsController, FormsController, WorklistsController] })
export class CorrectionsApiModule {}
