import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate } from '#kernel';
import type { X12Version } from '#x12';
import type { Legend } from '../adjustment-codes';

/** An issued 835. */
@Entity('remittances')
export class RemittanceEntity {
  /** Gives the order of issue. */
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('integer') paymentId!: number;
  @Column('text') board!: string;
  @Column('text') upi!: string;
  @Column('text') version!: X12Version;
  /** TRN02: the payment's number when this was issued. */
  @Column('text') traceNumber!: string;
  @Column('date') issueDate!: CalendarDate;
  @Column('bigint') bytes!: number;
  @Column('text') sha256!: string;
  /** What its adjustment codes meant when it was issued. */
  @Column('jsonb') legend!: Legend;
}

export const REMITTANCES = columnsOf(RemittanceEntity);
