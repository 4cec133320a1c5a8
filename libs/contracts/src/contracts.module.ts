import { Module } from '@nestjs/common';
import { ReferenceModule } from '#reference';
import { BenefitTermsService } from './benefit-terms.service';
import { CatalogService } from './catalog.service';
import { CodeSetService } from './code-set.service';
import { ContractTermsService } from './contract-terms.service';
import { DirectoryService } from './directory.service';
import { AllocationTermsService } from './imports/allocation-terms.service';
import { FundImportService } from './imports/fund-import.service';
import { BoardImportService } from './imports/board-import.service';
import { CodeSetImportService } from './imports/code-set-import.service';
import { ConflictImportService } from './imports/conflict-import.service';
import { ContractImportService } from './imports/contract-import.service';
import { LimitImportService } from './imports/limit-import.service';
import { PractitionerImportService } from './imports/practitioner-import.service';
import { ProcedureImportService } from './imports/procedure-import.service';
import { ProviderImportService } from './imports/provider-import.service';
import { RateImportService } from './imports/rate-import.service';
import { MueImportService } from './national/mue-import.service';
import { NcciImportService } from './national/ncci-import.service';
import { NationalSetsService } from './national/national-sets.service';
import { PractitionerService } from './practitioner.service';

const SERVICES = [
  CatalogService,
  AllocationTermsService,
  FundImportService,
  BoardImportService,
  ProviderImportService,
  PractitionerImportService,
  CodeSetImportService,
  NationalSetsService,
  PractitionerService,
  CodeSetService,
  ProcedureImportService,
  ContractImportService,
  RateImportService,
  LimitImportService,
  ConflictImportService,
  BenefitTermsService,
  NcciImportService,
  MueImportService,
  DirectoryService,
  ContractTermsService,
];

@Module({ imports: [ReferenceModule], providers: SERVICES, exports: [ReferenceModule, ...SERVICES] })
export class ContractsModule {}
