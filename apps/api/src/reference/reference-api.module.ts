import { Module } from '@nestjs/common';
import { ReferenceModule } from '#reference';
import { ReferenceFilesController } from './reference-files.controller';

@Module({ imports: [ReferenceModule], controllers: [ReferenceFilesController] })
export class ReferenceApiModule {}
