import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate, Cents } from '#kernel';
import type { ItemKind } from '../items/item-kinds';

/** Something in the state's answer that a person must look at. */
@Entity('state_items')
export class StateItemEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  /** A hash of what the state said, which with its trace number keeps an answer from being listed twice. */
  @Column('text') fingerprint!: string;
  @Column('text') kind!: ItemKind;
  @Column('text', { nullable: true }) board!: string | null;
  @Column('text', { nullable: true }) upi!: string | null;
  @Column('text', { nullable: true }) claimNumber!: string | null;
  @Column('bigint') amount!: Cents;
  @Column('text', { array: true }) codes!: string[];
  @Column('text') traceNumber!: string;
  @Column('text', { nullable: true }) stateNumber!: string | null;
  @Column('text') file!: string;
  @Column('date') listedDate!: CalendarDate;
  @Column('text') message!: string;
  @Column('date', { nullable: true }) resolvedDate!: CalendarDate | null;
  @Column('text', { nullable: true }) resolvedBy!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
  /** What staff booked, on resolving it, to its claim's payment and FFP. */
  @Column('bigint', { nullable: true }) bookedPaid!: Cents | null;
  @Column('bigint', { nullable: true }) bookedFfp!: Cents | null;
}

export const STATE_ITEMS = columnsOf(StateItemEntity);
