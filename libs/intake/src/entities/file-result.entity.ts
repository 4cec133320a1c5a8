import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { Cents } from '#kernel';

/** What became of one unit, such as a CLM. It is committed with its claims, so the key lets no unit be taken twice. */
@Entity('file_results')
export class FileResultEntity {
  @PrimaryColumn('integer') fileId!: number;
  /** Its first segment, which names it within its file. */
  @PrimaryColumn('integer') segment!: number;
  @Column('integer') interchange!: number;
  @Column('integer') setOrdinal!: number;
  /** The first segment of the loop that a response groups it under. */
  @Column('integer') parent!: number;
  /** The receiving board. */
  @Column('text') board!: string;
  @Column('text', { nullable: true }) upi!: string | null;
  @Column('boolean') test!: boolean;
  @Column('text') reference!: string;
  @Column('boolean') accepted!: boolean;
  @Column('integer') lines!: number;
  @Column('bigint') billed!: Cents;
  /** These three hold JSON, as text that PostgreSQL need not check. */
  @Column('text', { nullable: true }) findings!: string | null;
  @Column('text') claims!: string;
  @Column('text') detail!: string;
}

export const FILE_RESULTS = columnsOf(FileResultEntity);
