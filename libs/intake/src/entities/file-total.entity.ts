import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { Cents } from '#kernel';

/** A replacement's line is given as its claim now stands. `withdrawn` is a void's line, or one whose claim is reversed. */
export const LINE_OUTCOMES = ['payable', 'held', 'denied', 'withdrawn'] as const;

export type LineOutcome = (typeof LINE_OUTCOMES)[number];

/**
 * Sums of a file's results, a few rows to a batch. A result that is replaced is taken out by a negative row.
 * The table has no key, so read it only as sums: `find` would merge its rows.
 */
@Entity('file_totals')
export class FileTotalEntity {
  @PrimaryColumn('integer') fileId!: number;
  @PrimaryColumn('text') board!: string;
  @Column('text', { nullable: true }) upi!: string | null;
  @PrimaryColumn('boolean') test!: boolean;
  /**
   * That of the units or of their lines. `amending` counts again the lines that replace or void earlier ones.
   * `unlisted` counts lines that are not in the file: the paying ones that it withdrew by leaving them out.
   */
  @PrimaryColumn('text') outcome!: 'accepted' | 'rejected' | 'amending' | 'unlisted' | LineOutcome;
  /** The board that the lines were decided for. */
  @Column('text', { nullable: true }) claimBoard!: string | null;
  @Column('integer') submissions!: number;
  @Column('integer') lines!: number;
  @Column('bigint') billed!: Cents;
  @Column('bigint') net!: Cents;
}

export const FILE_TOTALS = columnsOf(FileTotalEntity);
