import { Module } from '@nestjs/common';
import { CorrectionsModule } from '#corrections';
import { BulkActionsController } from './bulk-actions.controller';
import { ClaimActionsController } from './claim-actions.controller';
import { FormsController } from './forms.controller';
import { WorklistsController } from './worklists.controller';

@Module({
  imports: [CorrectionsModule],
  controllers: [ClaimActionsController, BulkActionsController, FormsController, WorklistsController],
})
export class CorrectionsApiModule {}
