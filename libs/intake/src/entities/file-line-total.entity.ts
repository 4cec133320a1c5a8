import { Column, ViewEntity } from 'typeorm';
import type { Cents } from '#kernel';

/** What other libraries may read of the lines that files held, tests aside. Its rows are to be added up. */
@ViewEntity({ name: 'file_line_totals' })
export class FileLineTotalEntity {
  @Column('integer') fileId!: number;
  @Column('text') board!: string | null;
  /** Lines in a rejected envelope were never read far enough to have a provider. */
  @Column('text') upi!: string | null;
  @Column('text') outcome!: 'accepted' | 'rejected' | 'amending';
  @Column('integer') lines!: number;
  @Column('bigint') billed!: Cents;
}
