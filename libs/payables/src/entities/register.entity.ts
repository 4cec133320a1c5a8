import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { CalendarDate } from '#kernel';

/** One run's list of payments for one board's auditor. */
@Entity('registers')
export class RegisterEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('text') board!: string;
  @Column('date') registerDate!: CalendarDate;
}
