import { Module } from '@nestjs/common';
import { Catalogs } from './catalogs';
import { ContractTerms } from './contract-terms';
import { Directory } from './directory';
import { BoardKind } from './kinds/boards';
import { ContractKind } from './kinds/contracts';
import { LimitKind } from './kinds/limits';
import { ProcedureKind } from './kinds/procedures';
import { ProviderKind } from './kinds/providers';
import { RateKind } from './kinds/rates';
import { RecordEditor, ReferenceExporter, ReferenceImporter, ReferenceKinds } from './reference';

const SERVICES = [
  Catalogs,
  ReferenceKinds,
  ReferenceImporter,
  ReferenceExporter,
  BoardKind,
  ProviderKind,
  ProcedureKind,
  ContractKind,
  RateKind,
  LimitKind,
  RecordEditor,
  Directory,
  ContractTerms,
];

@Module({ providers: SERVICES, exports: SERVICES })
export class ContractsModule {}
