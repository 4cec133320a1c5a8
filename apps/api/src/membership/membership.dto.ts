import { OmitType } from '@nestjs/swagger';
import { ELIGIBILITY, FEE_SCALES, INSURANCE, MEMBERS, PLANS } from '#membership';
import { CodeField, DateField, FlagField, IdField, IntegerField, PageQuery, TextField } from '../http/fields';
import { editBody, recordBody } from '../reference/record-body';
import { HistoryQuery, VersionQuery } from '../reference/reference.dto';

const optional = true;

export class NewPlan extends recordBody(PLANS) {}

export class PlanEdit extends editBody(PLANS) {}

export class NewFeeBand extends recordBody(FEE_SCALES) {}

export class FeeBandPath {
  @IntegerField() id!: number;
}

export class FeeScaleQuery extends HistoryQuery {
  @CodeField({ optional }) board?: string;
  @IntegerField({ optional }) household?: number;
  @DateField({ optional, description: 'Only bands that cover this day' }) on?: string;
}

export class Person extends OmitType(recordBody(MEMBERS), ['uci']) {}

export class NewMember extends recordBody(MEMBERS) {
  @FlagField({ optional, description: 'Enroll despite a likely duplicate' }) notDuplicate?: boolean;
}

export class MemberEdit extends editBody(MEMBERS) {}

export class NewSpan extends OmitType(recordBody(ELIGIBILITY), ['uci']) {}

export class NewInsurance extends OmitType(recordBody(INSURANCE), ['uci']) {}

export class UnmergeBody {
  @FlagField({ optional, description: 'Say what would happen, and change nothing' }) preview?: boolean;
}

export class MergeBody extends UnmergeBody {
  @IdField({ description: 'The UCI that becomes an alias' }) drop!: string;
  @FlagField({ optional, description: 'Merge although they look like two people' }) samePerson?: boolean;
}

export class PlanPath {
  @CodeField() plan!: string;
}

export class MemberPath {
  @IdField() uci!: string;
}

export class SpanPath extends MemberPath {
  @IntegerField() id!: number;
}

export class InsurancePath extends SpanPath {}

export class PlanQuery extends VersionQuery {
  @CodeField({ optional }) board?: string;
}

export class MemberQuery extends PageQuery {
  @TextField({ optional, description: 'A UCI, a Medicaid id, a birth date, or the start of a name: `last, first`' })
  search?: string;
  @DateField({ optional }) birthDate?: string;
  @CodeField({ optional, description: 'Has a span in this plan' }) plan?: string;
}
