import { Entity } from 'typeorm';
import type { CalendarDate, Cents } from '#kernel';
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
import { cell, column, optional, withDefault } from '#tabular';
import { procedureOrSetCell } from './shared-cells';

const separates = true;

/** The most that one fund pays under one contract, for services of those dates. */
@Entity('allocations')
export class AllocationEntity extends DatedColumns {
  @RecordField(column(cell.label()), { separates }) contract!: string;
  @RecordField(column(cell.label()), { separates }) fund!: string;
  @RecordField(PERIOD.from, SAME_START_REPLACES) from!: CalendarDate;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  @RecordField(column(cell.money), { example: '25000.00' }) amount!: Cents;
  @RecordField(optional(procedureOrSetCell), { separates, description: 'A procedure or set:NAME. Any without one' })
  procedure!: string | null;
  @RecordField(withDefault(cell.wholeNumber(0, 9999), 1), { description: 'The lowest is drawn on first' })
  priority!: number;
}

export const ALLOCATIONS = defineRecord('allocations', AllocationEntity);

export type AllocationRow = RecordRow<AllocationEntity>;
export type Allocation = Stored<AllocationRow>;
export interface AllocationView extends RecordView<AllocationRow>, RowVersion {}

/** With a date of service, this names an allocation through all of its versions. */
export type AllocationKey = Pick<AllocationRow, 'contract' | 'fund' | 'procedure'>;

export function isSameAllocation(a: AllocationKey, b: AllocationKey): boolean {
  return a.contract === b.contract && a.fund === b.fund && a.procedure === b.procedure;
}
