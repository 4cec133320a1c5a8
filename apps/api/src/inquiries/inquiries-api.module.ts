import { Module } from '@nestjs/common';
import { IntakeModule } from '#intake';
import { InquiriesController } from './inquiries.controller';

@Module({ imports: [IntakeModule], controllers: [InquiriesController] })
export class InquiriesApiModule {}
