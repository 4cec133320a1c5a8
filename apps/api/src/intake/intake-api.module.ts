import { Module } from '@nestjs/common';
import { IntakeModule } from '#intake';
import { FilesController } from './files.controller';

@Module({ imports: [IntakeModule], controllers: [FilesController] })
export class IntakeApiModule {}
