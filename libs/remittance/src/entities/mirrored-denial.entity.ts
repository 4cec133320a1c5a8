import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';

/** A denial that an 835 took back. The ledger has no reversal of a denial, so this is what allows only one mirror. */
@Entity('mirrored_denials')
export class MirroredDenialEntity {
  @PrimaryColumn('text') claimNumber!: string;
  /** The payment whose 835 has the mirror. */
  @Column('integer') paymentId!: number;
}

export const MIRRORED_DENIALS = columnsOf(MirroredDenialEntity);
