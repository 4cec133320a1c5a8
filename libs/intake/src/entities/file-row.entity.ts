import { Column, ViewEntity } from 'typeorm';
import type { CalendarDate } from '#kernel';

/** What other libraries may read of a file: its first delivery. */
@ViewEntity({ name: 'file_rows' })
export class FileRowEntity {
  @Column('integer') fileId!: number;
  @Column('text') name!: string;
  @Column('date') receivedOn!: CalendarDate;
}
