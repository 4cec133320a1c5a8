import { Injectable } from '@nestjs/common';
import type { Actor } from '#access';
import type { ContextOptions } from '#claims';
import { CatalogService, RateImportService } from '#contracts';
import { DatabaseService } from '#database';
import { invalid } from '#kernel';
import { EnrollmentService, InsuranceService } from '#membership';
import { ReferenceImportService } from '#reference';
import type { Finding, TableSource } from '#tabular';

/** The kinds that a decision reads from memory, so that a candidate can stand in for what is stored. */
export const TRIED_KINDS = [
  'plans',
  'fee_scales',
  'practitioners',
  'procedures',
  'code_sets',
  'contracts',
  'rates',
  'limits',
  'conflicts',
  'insurance',
  'icd10',
  'leie',
  'allocations',
  'ncci',
  'mue',
];

export interface TriedReference {
  reference: Pick<ContextOptions, 'catalog' | 'plans' | 'insured'>;
  rows: number;
  warnings: Finding[];
}

/** The reference data as it would be with a file imported. Nothing is kept. */
@Injectable()
export class CandidateService {
  constructor(
    private readonly database: DatabaseService,
    private readonly catalogs: CatalogService,
    private readonly enrollments: EnrollmentService,
    private readonly insurance: InsuranceService,
    private readonly imports: ReferenceImportService,
    private readonly rateImport: RateImportService,
  ) {}

  /** Anyone who may see a rate may try another. Any other kind is for those who may import it. */
  async of(actor: Actor, kind: string, sheet: TableSource): Promise<TriedReference> {
    if (!TRIED_KINDS.includes(kind)) throw invalid(`The kinds that can be tried are ${TRIED_KINDS.join(', ')}.`);
    if (kind === 'rates') {
      const { catalog, rates, warnings } = await this.rateImport.candidate(actor, sheet);
      return { reference: { catalog }, rows: rates.length, warnings };
    }
    return this.database.rehearse(async () => {
      const { rows, warnings } = await this.imports.importFile(actor, kind, sheet);
      const insured = kind === 'insurance' ? await this.insurance.everyPeriod() : undefined;
      return {
        reference: { catalog: await this.catalogs.current(), plans: await this.enrollments.plans(), insured },
        rows,
        warnings,
      };
    });
  }
}
