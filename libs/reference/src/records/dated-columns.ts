import { Column, PrimaryGeneratedColumn } from 'typeorm';

/** What the table of a dated record holds beside its file's columns. A row is superseded, never edited. */
export abstract class DatedColumns {
  /** Names this version for good. */
  @PrimaryGeneratedColumn('identity', { type: 'integer', generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('timestamptz', { default: () => 'now()' }) recordedAt!: Date;
  @Column('text') recordedBy!: string;
  @Column('timestamptz', { nullable: true }) supersededAt!: Date | null;
  @Column('text', { nullable: true }) supersededBy!: string | null;
}
