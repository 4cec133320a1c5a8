import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { BasisPoints, CalendarDate, Cents } from '#kernel';

/** Where a claim that has gone to the state stands. */
export type StateStanding = 'sent' | 'notReceived' | 'pended' | 'paid' | 'rejected';

/** Where the void of a payment stands. `withheld` is one that 0.1.0 left, which goes only if staff say so. */
export type VoidStanding = 'withheld' | 'sent' | 'notReceived' | 'pended' | 'accepted' | 'rejected';

/** What a state claim's table and its view share. */
export abstract class StateClaimColumns {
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
  /** For a replacement, the claim whose payment it takes the place of. */
  @Column('text', { nullable: true }) replaces!: string | null;
  /** It was once freed with no answer, so the state may have it twice. */
  @Column('boolean') freed!: boolean;
  /** The last extract that its void went in. */
  @Column('integer', { nullable: true }) voidExtractId!: number | null;
  @Column('text', { nullable: true }) voidStanding!: VoidStanding | null;
}

/** One row for each claim that ever went to the state, however often it went. */
@Entity('state_claims')
export class StateClaimEntity extends StateClaimColumns {
  /** The sums of the items booked to it. */
  @Column('bigint') bookedPaid!: Cents;
  @Column('bigint') bookedFfp!: Cents;
  /** The state's number for the last further payment that was booked. */
  @Column('text', { nullable: true }) laterNumber!: string | null;
}

export const STATE_CLAIMS = columnsOf(StateClaimEntity);
