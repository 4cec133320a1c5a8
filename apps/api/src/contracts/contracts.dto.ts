import { IntersectionType } from '@nestjs/swagger';
import { BOARDS, CONFLICTS, CONTRACTS, type Funding, LIMITS, PROCEDURES, PROVIDERS, RATES } from '#contracts';
import { ChoiceField, CodeField, DateField, IdField, IntegerField, PageQuery, TextField } from '../http/fields';
import { editBody, recordBody } from '../reference/record-body';
import { HistoryQuery, VersionQuery } from '../reference/reference.dto';

const optional = true;

export class NewBoard extends recordBody(BOARDS) {}

export class BoardEdit extends editBody(BOARDS) {}

export class NewProvider extends recordBody(PROVIDERS) {}

export class ProviderEdit extends editBody(PROVIDERS) {}

export class NewProcedure extends recordBody(PROCEDURES) {}

export class ProcedureEdit extends editBody(PROCEDURES) {}

export class NewContract extends recordBody(CONTRACTS) {}

export class NewRate extends recordBody(RATES) {}

export class NewLimit extends recordBody(LIMITS) {}

export class NewConflict extends recordBody(CONFLICTS) {}

export class BoardPath {
  @CodeField() board!: string;
}

export class ProviderPath {
  @IdField() upi!: string;
}

export class ProcedurePath {
  @CodeField() procedure!: string;
}

export class ContractPath {
  @CodeField() contract!: string;
}

export class RatePath {
  @IntegerField() id!: number;
}

export class SearchQuery extends PageQuery {
  @TextField({ optional, description: 'Part of a name or description, or an id' }) search?: string;
}

export class ProcedureQuery extends IntersectionType(SearchQuery, VersionQuery) {}

class DatedQuery extends HistoryQuery {
  @DateField({ optional, description: 'Only rows that cover this day' }) on?: string;
}

export class ContractListQuery extends DatedQuery {
  @IdField({ optional }) upi?: string;
  @CodeField({ optional }) board?: string;
  @ChoiceField(['MCD', 'NON'], { optional }) funding?: Funding;
}

export class LimitListQuery extends DatedQuery {
  @CodeField({ optional }) procedure?: string;
}

export class RateListQuery extends LimitListQuery {
  @CodeField({ optional }) contract?: string;
  @CodeField({ optional }) schedule?: string;
}
