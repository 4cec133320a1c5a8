import { Entity } from 'typeorm';
import { defineRecord, HistoryColumns, RecordField, type RecordRow } from '#reference';
import { cell, column, optional } from '#tabular';
import { boardCell } from './shared-cells';

/** A source of a board's money, such as a levy or a grant. */
@Entity('funds')
export class FundEntity {
  @RecordField(column(cell.label()), { primary: true }) fund!: string;
  @RecordField(column(boardCell)) board!: string;
  @RecordField(column(cell.text())) name!: string;
  @RecordField(optional(cell.text(60)), { description: "Its account in the county's books" })
  ledgerCode!: string | null;
}

@Entity('fund_history')
export class FundHistoryEntity extends HistoryColumns {}

export const FUNDS = defineRecord('funds', FundEntity);
export interface Fund extends RecordRow<FundEntity> {}
