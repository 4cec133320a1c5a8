import { Column, Entity } from 'typeorm';
import { boardCell } from '#contracts';
import type { CalendarDate, Units } from '#kernel';
import { defineRecord, NotBeforeFrom, PERIOD, RecordField, Satisfies } from '#reference';
import { cell, column, type FileRowOf } from '#tabular';
import type { InterchangeHeader, ReviewRequest } from '#x12';
import { AUTHORIZATION_STATUSES, type AuthorizationStatus, type DenialReason } from '../authorization-codes';

/** The 278 that asked for an authorization, cut down to that one service. */
export interface Origin {
  interchange: InterchangeHeader;
  group: { sender: string; receiver: string };
  reference: string;
  request: ReviewRequest;
}

const unitsProblem = ({ units }: { units: Units }) => (units > 0 ? undefined : 'It must be more than zero.');

/** What the file of authorizations holds. */
class AuthorizationRecord {
  @RecordField(column(cell.code(50), 'authorization', 'number'), { primary: true }) authorizationNumber!: string;
  @RecordField(column(cell.id)) uci!: string;
  @RecordField(column(cell.id)) upi!: string;
  @RecordField(column(cell.procedureCode)) procedure!: string;
  @RecordField(PERIOD.from) from!: CalendarDate;
  @RecordField(column(cell.date, ...PERIOD.to.aliases)) @NotBeforeFrom() to!: CalendarDate;
  @RecordField(column(cell.units)) @Satisfies(unitsProblem) units!: Units;
  @RecordField(column(boardCell)) board!: string;
  @RecordField(column(cell.oneOf(AUTHORIZATION_STATUSES, { canceled: 'cancelled' }))) status!: AuthorizationStatus;
}

/** The units used are not stored: they follow from the live claims. */
@Entity('authorizations')
export class AuthorizationEntity extends AuthorizationRecord {
  @Column('text', { nullable: true }) reason!: DenialReason | null;
  /** The provider sees it. */
  @Column('text', { nullable: true }) note!: string | null;
  @Column('date') requestedFrom!: CalendarDate;
  @Column('date') requestedTo!: CalendarDate;
  @Column('bigint') requestedUnits!: Units;
  @Column('date') receivedDate!: CalendarDate;
  @Column('date') changedOn!: CalendarDate;
  @Column('json', { nullable: true }) origin!: Origin | null;
}

export const AUTHORIZATIONS = defineRecord('authorizations', AuthorizationRecord, {
  blanks: ['authorizationNumber', 'board', 'status'],
});

export type Authorization = AuthorizationEntity;
export type AuthorizationRow = FileRowOf<typeof AUTHORIZATIONS>;
