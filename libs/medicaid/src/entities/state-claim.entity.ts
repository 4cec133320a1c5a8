import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { BasisPoints, CalendarDate, Cents } from '#kernel';

/** Where a claim that has gone to the state stands. */
export type StateStanding = 'sent' | 'notReceived' | 'pended' | 'paid' | 'rejected';

/** One row for each claim that ever went to the state, however often it went. */
@Entity('state_claims')
export class StateClaimEntity {
  @PrimaryColumn('text') claimNumber!: string;
  /** The last extract that it went in. */
  @Column('integer') extractId!: number;
  @Column('text') medicaidId!: string;
  @Column('text') standing!: StateStanding;
  /** This and the rest are null until the state answers. */
  @Column('date', { nullable: true }) answerDate!: CalendarDate | null;
  @Column('text', { nullable: true }) traceNumber!: string | null;
  /** The state's own number for the claim. */
  @Column('text', { nullable: true }) stateNumber!: string | null;
  @Column('bigint', { nullable: true }) stateCharge!: Cents | null;
  @Column('bigint', { nullable: true }) statePaid!: Cents | null;
  @Column('integer', { nullable: true }) ffpPercent!: BasisPoints | null;
  @Column('bigint', { nullable: true }) ffp!: Cents | null;
  /** Set once the state has rejected it. */
  @Column('text', { array: true, nullable: true }) errors!: string[] | null;
}

export const STATE_CLAIMS = columnsOf(StateClaimEntity);
