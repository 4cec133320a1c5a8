import { Entity } from 'typeorm';
import { boardCell, type Funding, fundingCell } from '#contracts';
import { type CalendarDate, type Cents, groupBy, NO_CENTS } from '#kernel';
import {
  defineRecord,
  FROM_THAT_DATE,
  RecordField,
  type RecordRow,
  type RecordView,
  VERSION_START,
  versionOn,
} from '#reference';
import { cell, column, withDefault } from '#tabular';

@Entity('plans')
export class PlanEntity {
  @RecordField(column(cell.label()), { primary: true }) plan!: string;
  @RecordField(column(boardCell)) board!: string;
  @RecordField(column(fundingCell)) lineOfBusiness!: Funding;
  @RecordField(column(cell.text(30))) group!: string;
  @RecordField(column(cell.text(30))) securityCode!: string;
  @RecordField(withDefault(cell.price, NO_CENTS), { example: '5.00' }) copay!: Cents;
  @RecordField(withDefault(cell.price, NO_CENTS), { example: '50.00' }) deductible!: Cents;
  @RecordField(VERSION_START, FROM_THAT_DATE) from!: CalendarDate | null;
}

/** Every version of a plan after its first. */
@Entity('plan_versions')
export class PlanVersionEntity extends PlanEntity {}

export const PLANS = defineRecord('plans', PlanEntity);
export type PlanRow = RecordRow<PlanEntity>;
export interface PlanView extends RecordView<PlanRow> {}

/** What may change from a date. The rest says whose members and claims they are, and so holds for all dates. */
export const DATED_PLAN_TERMS = ['copay', 'deductible'] as const;
export type PlanTerms = Pick<PlanRow, (typeof DATED_PLAN_TERMS)[number]>;

/** Its copay and deductible can be had only for a date, from `planTermsOn`. */
export interface Plan extends Omit<PlanRow, keyof PlanTerms | 'from'> {
  /** Oldest first. */
  versions: readonly (PlanTerms & Pick<PlanRow, 'from'>)[];
}

/** By code. Each plan's rows must come oldest first. */
export function plansOf(rows: readonly PlanRow[]): Map<string, Plan> {
  const versions = groupBy(rows, (row) => row.plan);
  return new Map(rows.map((row) => [row.plan, { ...row, versions: versions.get(row.plan) ?? [] }]));
}

const NO_PLAN_TERMS: PlanTerms = { copay: NO_CENTS, deductible: NO_CENTS };

/** A span may start before its plan's first row does. The client owes nothing under the plan until then. */
export function planTermsOn(plan: Plan | undefined, date: CalendarDate): PlanTerms {
  return versionOn(plan?.versions, date) ?? NO_PLAN_TERMS;
}
