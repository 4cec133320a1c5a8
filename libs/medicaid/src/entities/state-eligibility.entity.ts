import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate } from '#kernel';
import type { Doubt } from '../eligibility/match';

/**
 * The state's latest word on each person who is, or may be, a member. Nobody else's is kept.
 * The table has no key, and a file may repeat a row, so `find` would lose rows.
 */
@Entity('state_eligibility')
export class StateEligibilityEntity {
  /** Counts the imports of the state's file. */
  @PrimaryColumn('integer') load!: number;
  @PrimaryColumn('text') medicaidId!: string;
  @Column('text') lastName!: string;
  @Column('text') firstName!: string;
  @Column('date') birthDate!: CalendarDate;
  @Column('text', { nullable: true }) ssnEnding!: string | null;
  @PrimaryColumn('date', { name: 'from_date' }) from!: CalendarDate;
  @Column('date', { name: 'to_date', nullable: true }) to!: CalendarDate | null;
  /** Either the member, or why a person must choose among the candidates. */
  @Column('text', { nullable: true }) uci!: string | null;
  @Column('text', { nullable: true }) doubt!: Doubt | null;
  @Column('text', { array: true }) candidates!: string[];
}

export const STATE_ELIGIBILITY = columnsOf(StateEligibilityEntity);
