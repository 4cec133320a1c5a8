import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { AcknowledgedGroup, Problem, X12Version } from '#x12';

/** The verdict on one transaction set, ST to SE. */
@Entity('file_sets')
export class FileSetEntity {
  @PrimaryColumn('integer') fileId!: number;
  @PrimaryColumn('integer') interchange!: number;
  @PrimaryColumn('integer') ordinal!: number;
  @Column('integer') groupOrdinal!: number;
  @Column('json') groupHeader!: AcknowledgedGroup & { version: X12Version };
  @Column('text') transaction!: string;
  @Column('text') controlNumber!: string;
  @Column('text') release!: string;
  /** The release of the guide that it was read by. */
  @Column('text', { nullable: true }) guide!: string | null;
  @Column('boolean') accepted!: boolean;
  @Column('json', { nullable: true }) problems!: Problem[] | null;
  /** What its handler kept for the response. */
  @Column('json', { nullable: true }) header!: unknown;
}

export const FILE_SETS = columnsOf(FileSetEntity);
