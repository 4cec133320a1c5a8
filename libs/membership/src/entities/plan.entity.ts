import { Entity } from 'typeorm';
import { boardCell, type Funding, fundingCell } from '#contracts';
import { type Cents, NO_CENTS } from '#kernel';
import { defineRecord, RecordField, type RecordRow, type RecordView } from '#reference';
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
}

export const PLANS = defineRecord('plans', PlanEntity);
export type Plan = RecordRow<PlanEntity>;
export interface PlanView extends RecordView<Plan> {}
