import type { Funding } from '#contracts';
import {
  ChoiceField,
  CodeField,
  DateField,
  FlagField,
  IdField,
  IntegerField,
  PageQuery,
  TextField,
} from '../http/fields';

const optional = true;

export class BoardPath {
  @CodeField() board!: string;
}

export class PlanPath {
  @CodeField() plan!: string;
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

export class MemberPath {
  @IdField() uci!: string;
}

export class SpanPath extends MemberPath {
  @IntegerField() id!: number;
}

export class KindPath {
  @TextField({ maxLength: 40, description: 'A kind of reference file, such as `rates`' }) kind!: string;
}

export class ImportQuery {
  @FlagField({ optional, description: 'Check every row and count what would change, but change nothing' })
  dryRun?: boolean;
  @TextField({ optional, description: "The file's name, for messages" }) name?: string;
}

export class SearchQuery extends PageQuery {
  @TextField({ optional, description: 'Part of a name or description, or an id' }) search?: string;
}

export class PlanQuery extends PageQuery {
  @CodeField({ optional }) board?: string;
}

export class HistoryQuery extends PageQuery {
  @FlagField({ optional, description: 'Superseded rows too' }) history?: boolean;
}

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
}

export class MemberQuery extends PageQuery {
  @TextField({ optional, description: 'A UCI, a Medicaid id, a birth date, or the start of a name: `last, first`' })
  search?: string;
  @DateField({ optional }) birthDate?: string;
  @CodeField({ optional, description: 'Has a span in this plan' }) plan?: string;
}
