import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { CalendarDate } from '#kernel';

/** A code set's rows in force as one text, so that the catalog reads 75,000 codes as one value. */
@Entity('packed_sets')
export class PackedSetEntity {
  @PrimaryColumn('text') set!: string;
  /** The board that made the set, and may change it. Null for the state's. */
  @Column('text', { nullable: true }) board!: string | null;
  /** How many rows are in force. */
  @Column('integer') codes!: number;
  /** The first date of service of the national file that was last loaded into it. */
  @Column('date', { nullable: true }) edition!: CalendarDate | null;
  /** As `packCodes` writes it. */
  @Column('text') packed!: string;
}
