import { Entity } from 'typeorm';
import type { CalendarDate } from '#kernel';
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
} from '#reference';
import { BadCell, cell, type CellType, column, optional } from '#tabular';
import { setNameCell } from './shared-cells';

const plainCode = cell.code(48);

/** Without its point, as a claim carries a diagnosis. */
const codeOrPrefix: CellType<string> = {
  read(text, context) {
    const star = text.endsWith('*') ? '*' : '';
    const code = text === '*' ? '' : plainCode.read(text.replace(/\.?\*$/, ''), context);
    if (code instanceof BadCell) return code;
    return code.replaceAll('.', '') + star;
  },
  write: (value) => value,
};

/** One code of a named set. */
@Entity('code_sets')
export class SetCodeEntity extends DatedColumns {
  @RecordField(column(setNameCell), { separates: true, example: 'THERAPY' }) set!: string;
  @RecordField(column(codeOrPrefix), { separates: true, description: 'One that ends in * is a prefix' }) code!: string;
  @RecordField(optional(cell.date, ...PERIOD.from.aliases), SAME_START_REPLACES) from!: CalendarDate | null;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
}

export const CODE_SETS = defineRecord('code_sets', SetCodeEntity);

export type SetCodeRow = RecordRow<SetCodeEntity>;
export interface SetCodeView extends RecordView<SetCodeRow>, RowVersion {}
