import { Entity } from 'typeorm';
import { boardCell } from '#contracts';
import type { BasisPoints, CalendarDate, Cents } from '#kernel';
import {
  DatedColumns,
  defineRecord,
  NotBeforeFrom,
  PERIOD,
  RecordField,
  type RecordRow,
  type RecordView,
  type RowVersion,
  SAME_START_REPLACES,
  type Stored,
} from '#reference';
import { cell, column, optional } from '#tabular';

export const householdCell = cell.wholeNumber(1, 99);

/** One band of a board's sliding fee scale. */
@Entity('fee_scales')
export class FeeScaleEntity extends DatedColumns {
  @RecordField(column(boardCell), { separates: true }) board!: string;
  @RecordField(column(householdCell), { separates: true, description: 'How many people' }) household!: number;
  @RecordField(column(cell.price), { separates: true, description: 'The highest income in the band', example: '40000' })
  incomeUpTo!: Cents;
  @RecordField(column(cell.percent), { description: "The client's share", example: '25' }) percent!: BasisPoints;
  @RecordField(optional(cell.price), {
    description: 'The most that the client owes in a calendar month',
    example: '40',
  })
  monthlyCap!: Cents | null;
  @RecordField(optional(cell.date, ...PERIOD.from.aliases), SAME_START_REPLACES) from!: CalendarDate | null;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
}

export const FEE_SCALES = defineRecord('fee_scales', FeeScaleEntity);

export type FeeBandRow = RecordRow<FeeScaleEntity>;
export type FeeBand = Stored<FeeBandRow>;
export interface FeeBandView extends RecordView<FeeBandRow>, RowVersion {}
