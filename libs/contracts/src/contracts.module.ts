import { Module } from '@nestjs/common';
import { Catalogs } from './catalogs';

@Module({ providers: [Catalogs], exports: [Catalogs] })
export class ContractsModule {}
