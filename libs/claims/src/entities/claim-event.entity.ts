import { Column, Entity, PrimaryGeneratedColumn, ViewEntity } from 'typeorm';
import type { CalendarDate } from '#kernel';

/** One line of a claim's history. */
@Entity('claim_events')
export class ClaimEventEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: number;
  @Column('text') claimNumber!: string;
  @Column('timestamptz') at!: Date;
  @Column('date') businessDate!: CalendarDate;
  @Column('text') actor!: string;
  @Column('text') action!: string;
  @Column('text', { nullable: true }) reason!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('text') summary!: string;
  /** The claim had been finalized by then. */
  @Column('boolean') finalized!: boolean;
}

/** What other libraries may read of it. */
@ViewEntity({ name: 'claim_event_rows' })
export class ClaimEventRowEntity {
  @Column('bigint') id!: number;
  @Column('text') claimNumber!: string;
  @Column('text') actor!: string;
  @Column('text') action!: string;
  @Column('timestamptz') at!: Date;
  @Column('date') businessDate!: CalendarDate;
  @Column('text') reason!: string | null;
  @Column('text') note!: string | null;
  @Column('text') summary!: string;
}
