import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { CalendarDate } from '#kernel';

@Entity('correction_forms')
export class CorrectionFormEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('text') board!: string;
  @Column('text') upi!: string;
  @Column('text') raisedBy!: 'board' | 'provider';
  @Column('date') raisedOn!: CalendarDate;
  @Column('text') recordedBy!: string;
  @Column('text', { nullable: true }) message!: string | null;
}
