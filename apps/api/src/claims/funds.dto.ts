import { ALLOCATIONS, FUNDS } from '#contracts';
import { CodeField, FlagField, IntegerField, PageQuery } from '../http/fields';
import { editBody, recordBody } from '../reference/record-body';
import { HistoryQuery } from '../reference/reference.dto';

const optional = true;

export class NewFund extends recordBody(FUNDS) {}

export class FundEdit extends editBody(FUNDS) {}

export class NewAllocation extends recordBody(ALLOCATIONS) {}

export class FundPath {
  @CodeField() fund!: string;
}

export class AllocationPath {
  @IntegerField() id!: number;
}

export class FundQuery extends PageQuery {
  @CodeField({ optional }) board?: string;
}

export class FundMoveQuery extends FundQuery {
  @CodeField({ optional }) contract?: string;
}

export class AllocationListQuery extends HistoryQuery {
  @CodeField({ optional }) contract?: string;
  @CodeField({ optional }) fund?: string;
}

export class OptimizeBody {
  @CodeField({ optional }) board?: string;
  @CodeField({ optional }) contract?: string;
  @FlagField({ optional, description: 'Without it, nothing is booked' }) apply?: boolean;
}
