import { Column, CreateDateColumn, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** The bytes of a file or an answer, which lie in its chunks. */
@Entity('contents')
export class ContentEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: number;
  /** Until then it is an upload in progress, or was abandoned. */
  @Column('boolean') kept!: boolean;
  @CreateDateColumn({ type: 'timestamptz' }) startedAt!: Date;
}
