import { Column, ViewEntity } from 'typeorm';
import type { CalendarDate } from '#kernel';

/** What other libraries may read of a unit that was not sent as a test, with its file's first delivery. */
@ViewEntity({ name: 'file_result_rows' })
export class FileResultRowEntity {
  @Column('integer') fileId!: number;
  @Column('integer') segment!: number;
  @Column('text') transaction!: string;
  @Column('text') upi!: string | null;
  @Column('text') reference!: string;
  @Column('boolean') accepted!: boolean;
  @Column('integer') lines!: number;
  @Column('text') findings!: string | null;
  @Column('text') claims!: string;
  @Column('text') detail!: string;
  /** ISA09 and ISA10, as `YYMMDDHHMM`. */
  @Column('text') envelopedAt!: string | null;
  @Column('date') receivedOn!: CalendarDate;
  @Column('timestamptz') receivedAt!: Date;
}
