import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A piece of an issued 835: whole segments, gzipped. */
@Entity('remittance_chunks')
export class RemittanceChunkEntity {
  @PrimaryColumn('integer') paymentId!: number;
  @PrimaryColumn('integer') position!: number;
  @Column('bytea') content!: Buffer;
}
