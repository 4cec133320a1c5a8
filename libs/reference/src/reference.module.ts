import { Module } from '@nestjs/common';
import { RecordEditService } from './record-edit.service';
import { ReferenceExportService } from './reference-export.service';
import { ReferenceImportService } from './reference-import.service';
import { ReferenceKindService } from './reference-kind.service';

const SERVICES = [RecordEditService, ReferenceExportService, ReferenceImportService, ReferenceKindService];

@Module({ providers: SERVICES, exports: SERVICES })
export class ReferenceModule {}
