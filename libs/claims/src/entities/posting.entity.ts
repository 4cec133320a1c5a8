import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { CalendarDate, Cents } from '#kernel';

/** The claims of one provider and board that one weekly run finalized. */
@Entity('postings')
export class PostingEntity {
  /** Drawn before the row is written, since its claims are marked first. */
  @PrimaryColumn('integer') id!: number;
  @Column('text') board!: string;
  @Column('text') upi!: string;
  @Column('date') postDate!: CalendarDate;
  @Column('integer') claims!: number;
  @Column('integer') reversals!: number;
  @Column('bigint') net!: Cents;
  @Column('jsonb') netByLedger!: Record<string, Cents>;
  /** Null until it is registered. */
  @Column('integer', { nullable: true }) paymentId!: number | null;
  /** Null until it is paid. */
  @Column('text', { nullable: true }) checkNumber!: string | null;
  @Column('date', { nullable: true }) checkDate!: CalendarDate | null;
}
