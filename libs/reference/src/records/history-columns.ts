import { Column, PrimaryGeneratedColumn } from 'typeorm';

/** The table that keeps an undated record as it stood before each change. */
export abstract class HistoryColumns {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('text') key!: string;
  /** The whole stored row, by its columns' names in SQL. */
  @Column('jsonb') record!: object;
  @Column('timestamptz', { default: () => 'now()' }) supersededAt!: Date;
  @Column('text') supersededBy!: string;
}
