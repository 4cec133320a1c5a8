import { Entity } from 'typeorm';
import { type BasisPoints, type CalendarDate, HUNDRED_PERCENT } from '#kernel';
import {
  type Chooser,
  ChooserField,
  DatedColumns,
  defineRecord,
  NotBeforeFrom,
  PERIOD,
  RecordField,
  type RecordQuery,
  type RecordRow,
  type RecordView,
  RowChoice,
  type RowVersion,
  SAME_START_REPLACES,
  type Stored,
} from '#reference';
import { cell, column, optional, withDefault } from '#tabular';
import { boardCell, type Funding, fundingCell } from './shared-cells';

@Entity('contracts')
export class ContractEntity extends DatedColumns {
  @RecordField(column(cell.label())) contract!: string;
  @ChooserField(column(cell.id)) upi!: Chooser<string>;
  @ChooserField(column(fundingCell)) funding!: Chooser<Funding>;
  @RecordField(PERIOD.from, SAME_START_REPLACES) from!: CalendarDate;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  /** Null for a statewide contract. */
  @ChooserField(optional(boardCell), { precedence: 1, description: 'Statewide without one' })
  board!: Chooser<string | null, string>;
  @ChooserField(optional(cell.label()), { precedence: 2 }) panel!: Chooser<string | null>;
  @RecordField(withDefault(cell.percent, 0), { example: '10' }) withholdPercent!: BasisPoints;
  @RecordField(optional(cell.label()), { description: 'Its rates apply where the contract has none of its own' })
  schedule!: string | null;
  @RecordField(withDefault(cell.percentUpTo(1000), HUNDRED_PERCENT), {
    description: "The share of the schedule's rates that it pays",
    example: '90',
  })
  percent!: BasisPoints;
  @RecordField(optional(cell.label()), {
    separates: true,
    description: 'Contracts that differ in it stand side by side',
  })
  program!: string | null;
  @RecordField(withDefault(cell.wholeNumber(0, 9999), 1), { description: 'Among programs, the lowest is tried first' })
  priority!: number;
}

export const CONTRACTS = defineRecord('contracts', ContractEntity);
export const CONTRACT_CHOICE = new RowChoice<ContractRow, ContractQuery>(CONTRACTS);

export type ContractRow = RecordRow<ContractEntity>;
export type Contract = Stored<ContractRow>;
export interface ContractView extends RecordView<ContractRow>, RowVersion {}
export type ContractQuery = RecordQuery<ContractEntity>;
