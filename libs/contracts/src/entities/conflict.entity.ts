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
  Satisfies,
  type Stored,
} from '#reference';
import { cell, column, optional, withDefault } from '#tabular';
import { boardCell, procedureOrSetCell, SOURCE } from './shared-cells';

const scope = withDefault(cell.oneOf(['provider', 'practitioner', 'member']), 'provider');
const modifiers = withDefault(cell.listOf(cell.modifier), []);

function otherProblem({ procedure, other }: Record<'procedure' | 'other', string>): string | undefined {
  return procedure === other
    ? 'It is the same as procedure, which makes a circle. To pay for only one a day, set a limit.'
    : undefined;
}

function firstDayProblem({ kind, exceptFirstDay }: { kind: string; exceptFirstDay: boolean }): string | undefined {
  return exceptFirstDay && kind !== 'excludes' ? 'Only a row that excludes can spare a first day.' : undefined;
}

/** `procedure` is denied on a day when `other` is payable (`excludes`), or when it is not (`requires`). */
@Entity('conflicts')
export class ConflictEntity extends DatedColumns {
  @RecordField(column(procedureOrSetCell), { separates: true, description: 'The one that is denied' })
  procedure!: string;
  @RecordField(column(cell.oneOf(['excludes', 'requires'])), { separates: true }) kind!: 'excludes' | 'requires';
  @RecordField(column(procedureOrSetCell), { separates: true }) @Satisfies(otherProblem) other!: string;
  @RecordField(scope, { description: 'Whose claims for the other count' })
  scope!: 'provider' | 'practitioner' | 'member';
  @RecordField<string[]>(modifiers, { description: 'A line with any of these is spared' }) exceptModifiers!: string[];
  @RecordField(withDefault(cell.yesNo, false)) @Satisfies(firstDayProblem) exceptFirstDay!: boolean;
  @RecordField(optional(boardCell), { separates: true }) board!: string | null;
  @RecordField(optional(cell.date, ...PERIOD.from.aliases)) from!: CalendarDate | null;
  @RecordField(PERIOD.to) @NotBeforeFrom() to!: CalendarDate | null;
  @RecordField(SOURCE, { separates: true }) source!: 'ncci' | 'mue' | null;
}

export const CONFLICTS = defineRecord('conflicts', ConflictEntity);

export type ConflictRow = RecordRow<ConflictEntity>;
export type Conflict = Stored<ConflictRow>;
export interface ConflictView extends RecordView<ConflictRow>, RowVersion {}
