import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { CalendarDate, Cents } from '#kernel';
import type { ServiceSystem } from '../state-settings.service';

/** One 837P to the state. It gathers claims until it is sealed, which stores its bytes and dates it. */
@Entity('state_extracts')
export class StateExtractEntity {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('text') board!: string;
  @Column('text') system!: ServiceSystem;
  /** Null until it is sealed. */
  @Column('date', { nullable: true }) sentDate!: CalendarDate | null;
  @Column('text', { nullable: true }) sentBy!: string | null;
  @Column('integer') claims!: number;
  @Column('integer') replacements!: number;
  @Column('integer') voids!: number;
  @Column('bigint') net!: Cents;
  /** Its file has still to be written to a folder. */
  @Column('boolean') awaitsWriting!: boolean;
  @Column('date', { nullable: true }) notReceivedDate!: CalendarDate | null;
  @Column('text', { nullable: true }) note!: string | null;
}

export const STATE_EXTRACTS = columnsOf(StateExtractEntity);
