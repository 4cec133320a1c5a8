import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { ClaimTotals, InterchangeHeader, Problem } from '#x12';

/** The verdict on one ISA to IEA. */
@Entity('file_interchanges')
export class FileInterchangeEntity {
  @PrimaryColumn('integer') fileId!: number;
  @PrimaryColumn('integer') ordinal!: number;
  @Column('integer') segment!: number;
  /** The file in a zip archive that holds it. */
  @Column('text', { nullable: true }) part!: string | null;
  @Column('json', { nullable: true }) header!: InterchangeHeader | null;
  /** Null when the receiver is unknown, or was not the sender's to send to. */
  @Column('text', { nullable: true }) board!: string | null;
  /** ISA06 and ISA13, in the form in which they are compared. */
  @Column('text', { nullable: true }) sender!: string | null;
  @Column('text', { nullable: true }) controlNumber!: string | null;
  @Column('boolean') test!: boolean;
  @Column('boolean') accepted!: boolean;
  @Column('json') problems!: Problem[];
  /** Its sender gave its control number to an earlier interchange. */
  @Column('boolean') reused!: boolean;
  @Column('integer') rejectedSets!: number;
  @Column('json', { name: 'tally' }) totals!: ClaimTotals;
  /** What was rejected with the interchange or with one of its sets, and so has no results. */
  @Column('json', { name: 'rejected_tally' }) rejectedTotals!: ClaimTotals;
}

export const FILE_INTERCHANGES = columnsOf(FileInterchangeEntity);
