import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate, Cents } from '#kernel';

/** A refund check or a write-off, or the undoing of some or all of one. */
@Entity('settlements')
export class SettlementEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  /** The provider's newest payment when it was posted, which forwarded the balance if there was one. */
  @Column('integer') paymentId!: number;
  @Column('text') kind!: 'refund' | 'writeOff';
  /** Negative where it undoes another. */
  @Column('bigint') amount!: Cents;
  /** The refund check's number, or whatever identifies the write-off. */
  @Column('text', { nullable: true }) reference!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('date') postedDate!: CalendarDate;
  @Column('text') postedBy!: string;
  /** The settlement that it undoes. */
  @Column('integer', { nullable: true }) undoes!: number | null;
  /** Why: staff asked, a payment was voided, or a claim was paid again. */
  @Column('text', { nullable: true }) cause!: 'staff' | 'void' | 'paidAgain' | null;
  /** For a write-off, the postings whose reversals made the debt. */
  @Column('integer', { array: true, nullable: true }) reversedIn!: number[] | null;
  /** For a write-off, what is finalized after this posting may pay those claims again. */
  @Column('integer', { nullable: true }) lastPosting!: number | null;
}

export const SETTLEMENTS = columnsOf(SettlementEntity);
