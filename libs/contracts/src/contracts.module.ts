import { Module } from '@nestjs/common';
import { CatalogService } from './catalog.service';
import { ContractTermsService } from './contract-terms.service';
import { DirectoryService } from './directory.service';
import { BoardKind } from './kinds/boards';
import { ContractKind } from './kinds/contracts';
import { LimitKind } from './kinds/limits';
import { ProcedureKind } from './kinds/procedures';
import { ProviderKind } from './kinds/providers';
import { RateKind } from './kinds/rates';
import { ReferenceModule } from '#reference';

const SERVICES = [
  CatalogService,
  BoardKind,
  ProviderKind,
  ProcedureKind,
  ContractKind,
  RateKind,
  LimitKind,
  DirectoryService,
  ContractTermsService,
];

@Module({ imports: [ReferenceModule], providers: SERVICES, exports: [ReferenceModule, ...SERVICES] })
export class ContractsModule {}
