import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('content_chunks')
export class ContentChunkEntity {
  @PrimaryColumn('bigint') contentId!: number;
  @PrimaryColumn('integer', { name: 'number' }) position!: number;
  @Column('bytea', { name: 'deflated' }) content!: Buffer;
}
