import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { CalendarDate } from '#kernel';

/** A void, a mended number, or a new check for a lost one. The database changes a payment only as its entry says. */
@Entity('payment_changes')
export class PaymentChangeEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('integer') paymentId!: number;
  @Column('text') kind!: 'void' | 'renumber' | 'reissue';
  /** Null where it was voided before it was posted. */
  @Column('text', { nullable: true }) oldNumber!: string | null;
  @Column('date', { nullable: true }) oldDate!: CalendarDate | null;
  /** Null for a void. */
  @Column('text', { nullable: true }) newNumber!: string | null;
  @Column('date', { nullable: true }) newDate!: CalendarDate | null;
  @Column('text') note!: string;
  @Column('date') postedDate!: CalendarDate;
  @Column('text') postedBy!: string;
  /** The old number without its leading zeros. The database works it out. */
  @Column({ type: 'text', nullable: true, insert: false, update: false }) oldKey!: string | null;
}
