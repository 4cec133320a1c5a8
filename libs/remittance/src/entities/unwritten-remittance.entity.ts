import { Entity, PrimaryColumn } from 'typeorm';

/** A remittance whose files have still to be written to a folder. */
@Entity('unwritten_remittances')
export class UnwrittenRemittanceEntity {
  @PrimaryColumn('integer') remittanceId!: number;
}
