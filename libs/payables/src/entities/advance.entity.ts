import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate, Cents } from '#kernel';

/** Money that a board pays ahead of a contract's claims. */
@Entity('advances')
export class AdvanceEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('text') board!: string;
  @Column('text') upi!: string;
  @Column('text') contract!: string;
  @Column('bigint') amount!: Cents;
  /** It goes on the 835. */
  @Column('text') reference!: string;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('date') postedDate!: CalendarDate;
  @Column('text') postedBy!: string;
  /** This and the rest are null unless it is cancelled. */
  @Column('date', { nullable: true }) cancelledDate!: CalendarDate | null;
  @Column('text', { nullable: true }) cancelledBy!: string | null;
  @Column('text', { nullable: true }) cancelNote!: string | null;
}

export const ADVANCES = columnsOf(AdvanceEntity);
