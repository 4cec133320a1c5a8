import { Column, Entity, PrimaryColumn } from 'typeorm';
import { columnsOf } from '#database';
import type { Units } from '#kernel';

/** Where what we decided on differs from what the provider sent. */
export interface ReportedCorrections {
  member?: { lastName: string; firstName: string; uci: string | null };
  sentService?: { procedure: string; modifiers: string[] };
  sentUnits?: Units;
}

/** What an 835 said of a claim that the finalized row does not fix, for a reversal to repeat. Most claims have none. */
@Entity('remitted_corrections')
export class RemittedCorrectionEntity {
  @PrimaryColumn('text') claimNumber!: string;
  @Column('jsonb') corrections!: ReportedCorrections;
}

export const REMITTED_CORRECTIONS = columnsOf(RemittedCorrectionEntity);
