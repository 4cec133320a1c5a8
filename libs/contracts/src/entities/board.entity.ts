import { Entity } from 'typeorm';
import { defineRecord, RecordField, type RecordRow } from '#reference';
import { cell, column, withDefault } from '#tabular';
import { boardCell, ORGANIZATION } from './shared-cells';

export type DuplicatesBy = 'practitioner' | 'place';

const duplicatesBy = cell.listOf(cell.oneOf<DuplicatesBy>(['practitioner', 'place']));

@Entity('boards')
export class BoardEntity {
  @RecordField(column(boardCell), { primary: true }) board!: string;
  @RecordField(ORGANIZATION.name) name!: string;
  @RecordField(column(cell.text(30))) company!: string;
  /** Nine digits. */
  @RecordField(ORGANIZATION.taxId) taxId!: string;
  @RecordField(ORGANIZATION.address) address!: string;
  @RecordField(ORGANIZATION.city) city!: string;
  @RecordField(ORGANIZATION.state) state!: string;
  @RecordField(ORGANIZATION.zip) zip!: string;
  @RecordField(column(cell.text())) contactName!: string;
  @RecordField(column(cell.phone)) phone!: string;
  @RecordField(withDefault(cell.oneOf(['auditor', 'sequence']), 'auditor')) checkNumbers!: 'auditor' | 'sequence';
  @RecordField(withDefault(cell.wholeNumber(0, 3650), 7)) finalizeAfterDays!: number;
  /** `MM-DD`: the first day of the year that limits and deductibles count in. */
  @RecordField(withDefault(cell.monthDay, '07-01'), { description: 'MM-DD' }) yearStarts!: string;
  @RecordField(withDefault(cell.listOf(boardCell), [])) receiverIds!: string[];
  @RecordField(ORGANIZATION.bankRouting) bankRouting!: string | null;
  @RecordField(ORGANIZATION.bankAccount) bankAccount!: string | null;
  @RecordField(withDefault(duplicatesBy, []), {
    description: 'Any of `practitioner` and `place`: lines that differ there are no duplicates',
  })
  duplicatesBy!: DuplicatesBy[];
}

export const BOARDS = defineRecord('boards', BoardEntity);
export interface Board extends RecordRow<BoardEntity> {}
