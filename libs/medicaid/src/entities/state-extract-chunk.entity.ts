import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A piece of an 837P as it went to the state, gzipped. */
@Entity('state_extract_chunks')
export class StateExtractChunkEntity {
  @PrimaryColumn('integer') extractId!: number;
  @PrimaryColumn('integer') position!: number;
  @Column('bytea') content!: Buffer;
}
