import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate, Cents } from '#kernel';

/** A refund check or a write-off. */
@Entity('settlements')
export class SettlementEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  /** The payment that forwarded the balance that it settles. */
  @Column('integer') paymentId!: number;
  @Column('text') kind!: 'refund' | 'writeOff';
  @Column('bigint') amount!: Cents;
  /** The refund check's number, or whatever identifies the write-off. */
  @Column('text', { nullable: true }) reference!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('date') postedDate!: CalendarDate;
  @Column('text') postedBy!: string;
}

export const SETTLEMENTS = columnsOf(SettlementEntity);
